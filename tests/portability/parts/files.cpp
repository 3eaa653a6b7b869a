// Paths and encodings, which differ most on Windows.
#include <razbor/files.hpp>
#include <filesystem>
#include <fstream>
#include "../checks.hpp"

namespace {

namespace rz = razbor;
using namespace std::string_view_literals;

bool holds(const rz::result<std::string>& read, std::string_view text) {
  return read && read.value() == text;
}

const part listed([] {
  // No code page has all of these.
  const std::filesystem::path path = u8"é разбор 解析 😀.txt";
  std::ofstream(path, std::ios::binary) << "я\r\n\x1A.";
  check(holds(rz::read_file("é разбор 解析 😀.txt"), "я\r\n\x1A."), "a path may be any UTF-8");
  check(holds(rz::read_file(path), "я\r\n\x1A."), "or a std::filesystem::path");
  std::filesystem::remove(path);
  const auto missing = rz::read_file("é разбор 解析 😀.txt");
  check(!missing && missing.error().message() == "cannot read the file: no such file",
        "a missing file is an error");
#if defined(_WIN32)
  std::ofstream("caf\xE9.txt") << "ansi";
  check(holds(rz::read_file("caf\xE9.txt"), "ansi"), "or in the program's code page");
  std::freopen("caf\xE9.txt", "w", stdin);
  std::fputs("a\n", stdin);
  std::freopen("caf\xE9.txt", "r", stdin);
  check(holds(rz::read_file(stdin), "a\r\n"), "standard input keeps its line ends");
#endif

  for (const std::string_view bytes :
       {"\xFF\xFE\x4F\x04\x3D\xD8\x00\xDE"sv, "\xFE\xFF\x04\x4F\xD8\x3D\xDE\x00"sv,
        "\xFF\xFE\0\0\x4F\x04\0\0\0\xF6\1\0"sv, "\0\0\xFE\xFF\0\0\x04\x4F\0\1\xF6\0"sv})
    check(holds(rz::decode(std::string(bytes)), "я😀"), "UTF-16 and UTF-32 have their byte order");
});

}  // namespace
