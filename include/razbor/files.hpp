// Reads a file or a stream for parsing. Apart from razbor.hpp, as <istream> is slow to compile.
#pragma once

#include <razbor/support/config.hpp>

RAZBOR_BEGIN_INCLUDES
#include <razbor/support/encoding.hpp>
RAZBOR_END_INCLUDES

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <istream>
#include <memory>
#include <string>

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

}  // namespace detail

/// The rest of `stream`, such as `stdin`, decoded as by `decode`.
inline result<std::string> read_file(std::FILE* stream, encoding form = encoding::automatic) {
  if (stream == nullptr) return detail::file_error(EBADF);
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

/// The file at `path`, decoded as by `decode`.
inline result<std::string> read_file(const std::string& path, encoding form = encoding::automatic) {
  struct closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  const std::unique_ptr<std::FILE, closer> file(std::fopen(path.c_str(), "rb"));
  return file ? read_file(file.get(), form) : detail::file_error(errno);
}

}  // namespace razbor
