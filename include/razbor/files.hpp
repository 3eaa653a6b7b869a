// Reads a file or a stream for parsing. Apart from razbor.hpp, as <istream> is slow to compile.
#pragma once

#include <razbor/support/config.hpp>

#if RAZBOR_SUPPORTED
RAZBOR_BEGIN_INCLUDES
#include <razbor/support/encoding.hpp>
RAZBOR_END_INCLUDES

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <istream>
#include <memory>
#include <string>

#if defined(_WIN32)
#include <fcntl.h>
#include <io.h>
#endif

namespace razbor {

namespace detail {

inline result<std::string> file_error(int code) {
  message note;
  note << "cannot read the file: "
       << (code == ENOENT   ? "no such file"
           : code == EISDIR ? "it is a folder"
           : code != 0      ? std::strerror(code)
                            : "input error");
  return result<std::string>(
      error_access::make(error_kind::unreadable_file, "", {}, note.text.items()));
}

// `read(buffer, size)` gives fewer bytes than asked for only at the end.
template <class Read>
std::string read_all(Read read) {
  std::string data;
  size_t size = 0;
  do {
    data.resize(size < 4096 ? 4096 : size + size / 2);
    size += read(data.data() + size, data.size() - size);
  } while (size == data.size());
  data.resize(size);
  return data;
}

struct file_closer {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using owned_file = std::unique_ptr<std::FILE, file_closer>;

#if defined(_WIN32)
// Empty unless `text` is UTF-8.
inline std::wstring widened(std::string_view text) {
  std::wstring wide;
  for (const char *p = text.data(), *const end = p + text.size(); p != end;) {
    const decoded_character character = decode_utf8(p, end);
    if (character.length == 0) return {};
    const bool is_pair = character.code > 0xFFFF;
    if (is_pair) wide += static_cast<wchar_t>(0xD800 + ((character.code - 0x10000) >> 10));
    wide += static_cast<wchar_t>(is_pair ? 0xDC00 + (character.code & 0x3FF) : character.code);
    p += character.length;
  }
  return wide;
}
#endif

inline owned_file open_file(const std::string& path) {
#if defined(_WIN32)
  if (const std::wstring wide = widened(path); !wide.empty())
    if (owned_file file(_wfopen(wide.c_str(), L"rb")); file || errno != ENOENT) return file;
#endif
  return owned_file(std::fopen(path.c_str(), "rb"));
}

}  // namespace detail

/// The rest of `stream`, such as `stdin`, decoded as by `decode`.
inline result<std::string> read_file(std::FILE* stream, encoding form = encoding::automatic) {
  if (stream == nullptr) return detail::file_error(EBADF);
#if defined(_WIN32)
  // In text mode it would lose each carriage return, and end at the byte 0x1A.
  if (stream == stdin) _setmode(_fileno(stdin), _O_BINARY);
#endif
  errno = 0;
  std::string data = detail::read_all(
      [stream](char* to, std::size_t size) { return std::fread(to, 1, size, stream); });
  if (std::ferror(stream) != 0) return detail::file_error(errno);
  return decode(std::move(data), form);
}

inline result<std::string> read_file(std::istream& stream, encoding form = encoding::automatic) {
  if (stream.fail()) return detail::file_error(0);
  // Reading up to the end counts as a failure, which must neither throw nor stay.
  const std::ios::iostate throwing = stream.exceptions();
  stream.exceptions(std::ios::goodbit);
  errno = 0;
  std::string data = detail::read_all([&stream](char* to, std::size_t size) {
    return static_cast<std::size_t>(stream.read(to, static_cast<std::streamsize>(size)).gcount());
  });
  const bool broken = stream.bad();
  stream.clear((broken ? std::ios::badbit : std::ios::eofbit) & ~throwing);
  stream.exceptions(throwing);
  if (broken) return detail::file_error(errno);
  return decode(std::move(data), form);
}

/// The file at `path`, decoded as by `decode`. On Windows the path is UTF-8, or else in the code
/// page of the program, as `argv` is.
inline result<std::string> read_file(const std::string& path, encoding form = encoding::automatic) {
  const detail::owned_file file = detail::open_file(path);
  return file ? read_file(file.get(), form) : detail::file_error(errno);
}

#if defined(_WIN32)
/// For a `std::filesystem::path`, which converts to a wide string here.
inline result<std::string> read_file(const std::wstring& path,
                                     encoding form = encoding::automatic) {
  const detail::owned_file file(_wfopen(path.c_str(), L"rb"));
  return file ? read_file(file.get(), form) : detail::file_error(errno);
}
#endif

}  // namespace razbor
#endif
