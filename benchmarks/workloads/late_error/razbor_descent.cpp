#include "contenders.hpp"

namespace {

const late_error::contenders<razbor::descent> entries("descent");

}  // namespace
