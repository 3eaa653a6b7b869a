#include "contenders.hpp"

namespace {

using engine = razbor::recovering<razbor::descent>;
const recovery::on_valid_input<engine> valid("recovering descent");
const recovery::on_broken_input<engine> broken("recovering descent");
const recovery::on_one_slip<engine> slipped("descent");

}  // namespace
