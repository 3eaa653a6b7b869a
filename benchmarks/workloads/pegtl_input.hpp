// PEGTL's fastest input. Its default, eager tracking of lines is several times slower.
#pragma once

#include <tao/pegtl.hpp>

namespace bench {

using pegtl_input = tao::pegtl::memory_input<tao::pegtl::tracking_mode::lazy,
                                             tao::pegtl::eol::lf_crlf, const char*>;

}  // namespace bench
