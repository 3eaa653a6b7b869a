#include "contenders.hpp"

namespace {

const late_error::contenders<razbor::lalr1> entries("lalr1");

}  // namespace
