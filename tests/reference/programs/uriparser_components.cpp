// Prints the components that uriparser finds in each line, as examples/uri does.
#include <uriparser/Uri.h>
#include <iostream>
#include <string>

int main() {
  for (std::string line; std::getline(std::cin, line);) {
    UriUriA parts;
    if (uriParseSingleUriExA(&parts, line.data(), line.data() + line.size(), nullptr) !=
        URI_SUCCESS) {
      std::cout << "null\n";
      continue;
    }
    const auto print = [](const char* name, UriTextRangeA range, bool in_brackets = false) {
      if (range.first == nullptr) return;
      const std::string text(range.first, range.afterLast);
      std::cout << ",\"" << name << "\":\"" << (in_brackets ? "[" + text + "]" : text) << '"';
    };
    std::string path = parts.absolutePath == URI_TRUE ? "/" : "";
    for (const UriPathSegmentA* each = parts.pathHead; each != nullptr; each = each->next)
      path.append(each != parts.pathHead || parts.hostText.first != nullptr ? "/" : "")
          .append(each->text.first, each->text.afterLast);
    std::cout << "{\"path\":\"" << path << '"';
    const bool is_future = parts.hostData.ipFuture.first != nullptr;
    print("scheme", parts.scheme), print("userinfo", parts.userInfo), print("port", parts.portText);
    print("host", parts.hostText, is_future || parts.hostData.ip6 != nullptr);
    print("query", parts.query), print("fragment", parts.fragment);
    if (parts.hostText.first != nullptr)
      std::cout << ",\"host_kind\":\""
                << (is_future                       ? "future"
                    : parts.hostData.ip6 != nullptr ? "ipv6"
                    : parts.hostData.ip4 != nullptr ? "ipv4"
                                                    : "name")
                << '"';
    std::cout << "}\n";
    uriFreeUriMembersA(&parts);
  }
}
