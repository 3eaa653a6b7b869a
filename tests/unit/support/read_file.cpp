// Reading files as people save them. ../../reference/decoding.py compares the decoders with
// Python's.
#include <razbor/files.hpp>
#include <doctest/doctest.h>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>
#include <string>
#include <string_view>

namespace rz = razbor;
using namespace std::string_literals;
using enum rz::encoding;

namespace {

template <class Unit>
std::string bytes_of(const Unit* text, bool big_endian) {
  std::string bytes;
  for (; *text != 0; ++text)
    for (std::size_t i = 0; i != sizeof(Unit); ++i)
      bytes += static_cast<char>(*text >> 8 * (big_endian ? sizeof(Unit) - 1 - i : i));
  return bytes;
}

std::string outcome(const rz::result<std::string>& read) {
  return read ? read.value() : "error: " + read.error().message();
}

std::string decoded(const std::string& data, rz::encoding form = automatic) {
  return outcome(rz::decode(data, form));
}

TEST_CASE("a byte-order mark settles the encoding, and is dropped") {
  const std::string text = "a\r\nя€😀";
  CHECK(decoded(text) == text);
  for (const rz::encoding asked : {automatic, utf8, utf16le, windows1251}) {
    CHECK(decoded("\uFEFF" + text, asked) == text);
    for (const bool big_endian : {false, true}) {
      CHECK(decoded(bytes_of(u"\uFEFFa\r\nя€😀", big_endian), asked) == text);
      CHECK(decoded(bytes_of(U"\uFEFFa\r\nя€😀", big_endian), asked) == text);
    }
  }
  for (const std::string& nothing : {""s, "\uFEFF"s, "\xFF\xFE"s, "\xFF\xFE\0\0"s})
    CHECK(decoded(nothing) == "");
}

TEST_CASE("other encodings are read on request") {
  CHECK(decoded("\xE9\x80", latin1) == "é\xC2\x80");
  CHECK(decoded("\xE9\x80", windows1252) == "é€");
  CHECK(decoded("\xFF\x94", windows1251) == "я”");
  CHECK(decoded(bytes_of(u"aя", true), utf16be) == "aя");
  CHECK(decoded("\xFF\xFE\0"s, raw) == "\xFF\xFE\0"s);
  static_assert(rz::encoding_named("UTF-16BE") == utf16be);
  static_assert(rz::encoding_named("cp1251") == windows1251);
  static_assert(rz::encoding_named("ISO_8859-1") == latin1);
  CHECK_FALSE(rz::encoding_named("iso-8859-15"));
  CHECK_FALSE(rz::encoding_named("windows-1251 and a long tail"));
}

TEST_CASE("a fault has its cause and place, whatever ends the lines") {
  for (const std::string line_end : {"\n", "\r\n", "\r"}) {
    const auto read = rz::decode("a" + line_end + line_end + "яя\xE9 b");
    CHECK(read.error().kind == rz::error_kind::invalid_encoding);
    CHECK(rz::location{read.error().line, read.error().column} == rz::location{3, 3});
    CHECK(read.error().message().starts_with("not valid UTF-8 at 3:3; if the text is in Latin-1"));
  }
  CHECK(decoded("\uFEFFa\xD1") == "error: not valid UTF-8 at 1:2");
  CHECK(decoded("\xFF\xFEx\0y"s) == "error: not valid UTF-16LE at 1:2");
  CHECK(decoded("\xD8\x3D\0x"s, utf16be) == "error: not valid UTF-16BE at 1:1");
  CHECK(decoded("\0\x11\0\0"s, utf32be) == "error: not valid UTF-32BE at 1:1");
  CHECK(decoded("a\n\x81", windows1252) == "error: not valid Windows-1252 at 2:1");
}

TEST_CASE("wide text without a mark is recognised, but not guessed at") {
  for (const bool big_endian : {false, true}) {
    const std::string order = big_endian ? "BE" : "LE";
    for (const char16_t* text :
         {u"1", u"[1, 2]\n", u"Иван Петров", u"1;”Иван”.", u"[\"日本語のテキスト\"]\n"})
      CHECK(decoded(bytes_of(text, big_endian))
                .starts_with("error: the text looks like UTF-16" + order));
    CHECK(decoded(bytes_of(U"a я", big_endian))
              .starts_with("error: the text looks like UTF-32" + order));
  }
  for (const std::string& text : {"a\tb\tc\t"s, "\n\n\n\n"s, "one\0two\0three\0"s})
    CHECK(decoded(text) == text);
  CHECK(decoded("a\0"s, utf8) == "a\0"s);
}

struct scratch_folder {
  const std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("razbor-" + std::to_string(std::random_device()()));
  scratch_folder() { std::filesystem::create_directory(path); }
  ~scratch_folder() { std::filesystem::remove_all(path); }
};

TEST_CASE("a path, a C stream and a C++ stream give the same text") {
  const scratch_folder folder;
  const std::string file = (folder.path / "text").string();
  for (const std::size_t size : {0U, 1U, 4095U, 4096U, 4097U, 6144U, 100'000U}) {
    std::ofstream(file, std::ios::binary) << std::string(size, '\xE9');
    std::string text;
    while (text.size() != 2 * size) text += "é";
    CHECK(outcome(rz::read_file(file, latin1)) == text);
    std::ifstream stream(file, std::ios::binary);
    CHECK(outcome(rz::read_file(stream, latin1)) == text);
    std::FILE* const c_stream = std::fopen(file.c_str(), "rb");
    CHECK(outcome(rz::read_file(c_stream, latin1)) == text);
    std::fclose(c_stream);
  }
}

TEST_CASE("the end of a stream is no failure, even if the stream throws on failure") {
  std::istringstream stream("text");
  stream.exceptions(std::ios::failbit | std::ios::badbit);
  CHECK(outcome(rz::read_file(stream)) == "text");
}

TEST_CASE("a missing file and a folder are named as such") {
  const scratch_folder folder;
  const std::string missing = (folder.path / "missing").string();
  CHECK(rz::read_file(missing).error().kind == rz::error_kind::unreadable_file);
  CHECK(outcome(rz::read_file(missing)) == "error: cannot read the file: no such file");
  CHECK(outcome(rz::read_file(folder.path.string())) ==
        "error: cannot read the file: it is a folder");
  std::ifstream unopened(missing);
  CHECK(rz::read_file(unopened).error().kind == rz::error_kind::unreadable_file);
  CHECK(rz::read_file(static_cast<std::FILE*>(nullptr)).error().kind ==
        rz::error_kind::unreadable_file);
}

}  // namespace
