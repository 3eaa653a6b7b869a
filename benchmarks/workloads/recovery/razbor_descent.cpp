#include "contenders.hpp"

namespace {

const recovery::on_valid_input<razbor::descent> entry("razbor descent");

}  // namespace
