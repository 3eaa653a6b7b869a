// Each contender matches a whole line, and sums the places of its nine groups.
#include "../access_log.hpp"

namespace {

const bench::add lines{bench::workload{
    .name = "log_groups",
    .description = "capture on each line of an access log",
    .baseline = "PCRE2 JIT",
    .extensions = {".log"},
    .generate = [] { return std::vector<bench::input>{{"access log", bench::access_log(5000)}}; },
    .corrupt = [](std::string text) { return text.insert(text.find('['), 1, ' '); },
    .line_by_line = true}};

}  // namespace
