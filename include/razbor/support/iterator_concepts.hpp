// The iterator concepts, std::default_sentinel and std::ranges::begin.
#pragma once

#include <string>

// libstdc++ has them in <string>, and its <iterator> brings the stream buffers with it.
#if !defined(__GLIBCXX__)
#include <iterator>
#endif
