// Lines of a web server's log, in the combined format.
#pragma once

#include <workload.hpp>
#include "join.hpp"

namespace bench {

inline std::string access_log(std::size_t lines) {
  constexpr std::string_view methods[] = {"GET", "GET", "GET", "GET", "POST", "HEAD"};
  constexpr std::string_view statuses[] = {"200", "200", "200", "200", "304", "404", "500"};
  constexpr std::string_view folders[] = {"/static/", "/api/v2/users/", "/", "/images/",
                                          "/docs/latest/"};
  constexpr std::string_view endings[] = {".html", ".png", ".js", "", "?page=2&sort=name", ".css"};
  constexpr std::string_view agents[] = {
      "Mozilla/5.0 (X11; Linux x86_64; rv:115.0) Gecko/20100101 Firefox/115.0",
      "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) "
      "Chrome/120.0 Safari/537.36",
      "curl/8.5.0", "crawler/1.2 (+https://example.org/crawler; admin@example.org)"};
  random_numbers random;
  const auto pick = [&](const auto& items) { return items[random.below(std::size(items))]; };
  const auto number = [&](std::size_t least, std::size_t count) {
    return std::to_string(least + random.below(count));
  };
  const auto path = [&] {
    return join({pick(folders), random.letters(3 + random.below(12)), pick(endings)});
  };
  std::string text;
  while (lines-- != 0)
    text += join({number(1, 223),
                  ".",
                  number(0, 256),
                  ".",
                  number(0, 256),
                  ".",
                  number(1, 254),
                  " - ",
                  random.below(8) == 0 ? random.letters(5) : "-",
                  " [",
                  number(10, 19),
                  "/Mar/2024:",
                  number(10, 14),
                  ":",
                  number(10, 50),
                  ":",
                  number(10, 50),
                  " +0000] \"",
                  pick(methods),
                  " ",
                  path(),
                  " HTTP/1.1\" ",
                  pick(statuses),
                  " ",
                  number(0, std::size_t{8} << random.below(16)),
                  " \"",
                  random.below(2) == 0 ? "-" : "https://example.org" + path(),
                  "\" \"",
                  pick(agents),
                  "\"\n"});
  return text;
}

}  // namespace bench
