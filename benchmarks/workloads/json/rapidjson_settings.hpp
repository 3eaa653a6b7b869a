// Include before RapidJSON: turns on the vector code that needs no -march.
#pragma once

#if defined(__SSE2__)
#define RAPIDJSON_SSE2
#endif
