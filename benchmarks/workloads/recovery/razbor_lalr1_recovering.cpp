#include "contenders.hpp"

namespace {

using engine = razbor::recovering<razbor::lalr1>;
const recovery::on_valid_input<engine> valid("recovering lalr1");
const recovery::on_broken_input<engine> broken("recovering lalr1");
const recovery::on_one_slip<engine> slipped("lalr1");

}  // namespace
