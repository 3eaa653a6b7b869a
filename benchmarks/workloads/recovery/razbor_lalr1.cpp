#include "contenders.hpp"

namespace {

const recovery::on_valid_input<razbor::lalr1> entry("razbor lalr1");

}  // namespace
