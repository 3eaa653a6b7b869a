// Each contender makes an `http::request` of every head, with views of its request line and fields,
// and works out how long its body would be.
#include "workload.hpp"

namespace {

constexpr std::string_view hexadecimal = "0123456789abcdef";
constexpr std::string_view base64 =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

template <std::size_t Count>
std::string_view pick(bench::random_numbers& random, const std::string_view (&choices)[Count]) {
  return choices[random.below(Count)];
}

void add_field(std::string& head, std::string_view name, std::string_view value) {
  head.append(name).append(": ").append(value).append("\r\n");
}

std::string target(bench::random_numbers& random) {
  std::string text;
  for (std::size_t segments = 1 + random.below(4); segments != 0; --segments)
    text.append("/").append(random.letters(2 + random.below(10)));
  for (std::size_t i = 0, count = random.below(2) * random.below(4); i != count; ++i) {
    text.append(i == 0 ? "?" : "&").append(random.letters(1 + random.below(6))).append("=");
    text.append(random.letters(1 + random.below(10), base64));
    if (random.below(4) == 0) text.append("%20").append(random.letters(5));
  }
  return text;
}

std::string from_browser(bench::random_numbers& random) {
  std::string head = "GET ";
  head.append(target(random)).append(" HTTP/1.1\r\n");
  add_field(head, "Host", "www.example.org");
  add_field(head, "Connection", "keep-alive");
  add_field(head, "User-Agent",
            pick(random, {"Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
                          "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, "
                          "like Gecko) Chrome/126.0.0.0 Safari/537.36"}));
  add_field(head, "Accept",
            pick(random, {"text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
                          "image/avif,image/webp,image/png,image/*;q=0.8,*/*;q=0.5", "*/*"}));
  add_field(head, "Accept-Language", pick(random, {"en-US,en;q=0.5", "de-DE,de;q=0.9,en;q=0.8"}));
  add_field(head, "Accept-Encoding", "gzip, deflate, br, zstd");
  if (random.below(4) != 0) add_field(head, "Referer", "https://www.example.org" + target(random));
  add_field(head, "Sec-Fetch-Dest", pick(random, {"document", "image", "script"}));
  add_field(head, "Sec-Fetch-Mode", pick(random, {"navigate", "no-cors"}));
  add_field(head, "Sec-Fetch-Site", pick(random, {"same-origin", "none"}));
  std::string cookies;
  for (std::size_t count = random.below(6); count != 0; --count) {
    cookies.append(random.letters(3 + random.below(8))).append("=");
    cookies.append(random.letters(8 + random.below(50), base64)).append(count != 1 ? "; " : "");
  }
  if (!cookies.empty()) add_field(head, "Cookie", cookies);
  if (random.below(3) == 0)
    add_field(head, "If-None-Match", '"' + random.letters(16, hexadecimal) + '"');
  return head + "\r\n";
}

std::string from_program(bench::random_numbers& random) {
  const std::string_view method = pick(random, {"GET", "GET", "GET", "HEAD", "DELETE", "POST"});
  std::string head(method);
  head.append(" ").append(target(random)).append(" HTTP/1.1\r\n");
  add_field(head, "Host", "api.example.org:8080");
  add_field(head, "User-Agent", pick(random, {"curl/8.5.0", "Go-http-client/1.1", "okhttp/4.12"}));
  add_field(head, "Accept", pick(random, {"*/*", "application/json"}));
  if (random.below(2) == 0)
    add_field(head, "Authorization", "Bearer " + random.letters(40, base64));
  if (random.below(2) == 0) add_field(head, "X-Request-Id", random.letters(32, hexadecimal));
  if (method == "POST") add_field(head, "Content-Length", "0");
  return head + "\r\n";
}

std::string heads(std::string (*head)(bench::random_numbers&)) {
  bench::random_numbers random;
  std::string text;
  while (text.size() < 1'000'000) text += head(random);
  return text;
}

std::vector<bench::input> generate() {
  return {{"browsers", heads(from_browser)}, {"programs", heads(from_program)}};
}

std::string corrupt(std::string text) {
  return text.append("POST / HTTP/1.1\r\nContent-Length: 0\r\nContent-Length: 0\r\n\r\n");
}

const bench::add entry{bench::workload{.name = "http",
                                       .description = "HTTP request heads, off one buffer",
                                       .baseline = "http-parser",
                                       .extensions = {".http"},
                                       .generate = generate,
                                       .corrupt = corrupt}};

}  // namespace
