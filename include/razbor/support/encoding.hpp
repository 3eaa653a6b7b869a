// Turns the bytes of a file into UTF-8.
#pragma once

#include <razbor/support/result.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace razbor {

enum class encoding : unsigned char {
  automatic,  ///< what a byte-order mark says, or else UTF-8
  utf8,
  utf16le,
  utf16be,
  utf32le,
  utf32be,
  latin1,
  windows1252,
  windows1251,
  raw,  ///< left exactly as it is, for grammars with `razbor::bytes`
};

/// The encoding with a usual name such as "UTF-16LE", "latin-1" or "cp1251", in either case.
constexpr std::optional<encoding> encoding_named(std::string_view name) {
  char plain[16] = {};
  std::size_t size = 0;
  for (const char c : name)
    if (c != '-' && c != '_' && size != sizeof plain)
      plain[size++] = c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c;
  struct spelling {
    std::string_view name;
    encoding meaning;
  };
  using enum encoding;
  for (const spelling known : {spelling{"auto", automatic},
                               {"utf8", utf8},
                               {"utf16", utf16le},
                               {"utf16le", utf16le},
                               {"utf16be", utf16be},
                               {"utf32", utf32le},
                               {"utf32le", utf32le},
                               {"utf32be", utf32be},
                               {"latin1", latin1},
                               {"iso88591", latin1},
                               {"windows1252", windows1252},
                               {"cp1252", windows1252},
                               {"windows1251", windows1251},
                               {"cp1251", windows1251},
                               {"raw", raw}})
    if (known.name == std::string_view(plain, size)) return known.meaning;
  return std::nullopt;
}

namespace detail {

inline constexpr char32_t no_character = 0xFFFFFFFF;

constexpr char32_t from_code_page(encoding page, unsigned byte) {
  // From 0x80 on; 0 marks a byte that the code page leaves undefined.
  constexpr char16_t western[] = {0x20AC, 0,      0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                  0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0,      0x017D, 0,
                                  0,      0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                  0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0,      0x017E, 0x0178};
  constexpr char16_t cyrillic[] = {
      0x0402, 0x0403, 0x201A, 0x0453, 0x201E, 0x2026, 0x2020, 0x2021, 0x20AC, 0x2030, 0x0409,
      0x2039, 0x040A, 0x040C, 0x040B, 0x040F, 0x0452, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
      0x2013, 0x2014, 0,      0x2122, 0x0459, 0x203A, 0x045A, 0x045C, 0x045B, 0x045F, 0x00A0,
      0x040E, 0x045E, 0x0408, 0x00A4, 0x0490, 0x00A6, 0x00A7, 0x0401, 0x00A9, 0x0404, 0x00AB,
      0x00AC, 0x00AD, 0x00AE, 0x0407, 0x00B0, 0x00B1, 0x0406, 0x0456, 0x0491, 0x00B5, 0x00B6,
      0x00B7, 0x0451, 0x2116, 0x0454, 0x00BB, 0x0458, 0x0405, 0x0455, 0x0457};
  if (byte < 0x80 || page == encoding::latin1 || (page == encoding::windows1252 && byte >= 0xA0))
    return byte;
  const char32_t code = page == encoding::windows1252 ? western[byte - 0x80]
                        : byte >= 0xC0                ? byte - 0xC0 + 0x410
                                                      : cyrillic[byte - 0x80];
  return code != 0 ? code : no_character;
}

constexpr size_t unit_size(encoding form) {
  return form == encoding::utf16le || form == encoding::utf16be   ? 2
         : form == encoding::utf32le || form == encoding::utf32be ? 4
                                                                  : 1;
}

// Takes one code unit off `rest`.
constexpr char32_t take_unit(std::string_view& rest, encoding form) {
  const size_t size = unit_size(form);
  if (rest.size() < size) return no_character;
  const bool big_endian = form == encoding::utf16be || form == encoding::utf32be;
  char32_t unit = 0;
  for (size_t i = 0; i != size; ++i)
    unit = unit << 8 | byte_at(rest.data() + (big_endian ? i : size - 1 - i));
  rest.remove_prefix(size);
  return unit;
}

constexpr char32_t take_character(std::string_view& rest, encoding form) {
  const char32_t unit = take_unit(rest, form);
  if (unit_size(form) == 1) return from_code_page(form, unit);
  if (!is_surrogate(unit)) return unit <= last_code_point ? unit : no_character;
  const char32_t low = unit_size(form) == 2 && unit < 0xDC00 ? take_unit(rest, form) : no_character;
  return low >= 0xDC00 && low <= 0xDFFF ? 0x10000 + ((unit - 0xD800) << 10) + (low - 0xDC00)
                                        : no_character;
}

// Takes any byte-order mark off `data`, and gives the encoding that it stands for.
constexpr encoding take_byte_order_mark(std::string_view& data) {
  if (byte_order_mark_length(data.data(), data.data() + data.size()) != 0)
    return data.remove_prefix(3), encoding::utf8;
  for (const encoding form :
       {encoding::utf32le, encoding::utf32be, encoding::utf16le, encoding::utf16be})
    if (std::string_view rest = data; take_unit(rest, form) == 0xFEFF) return data = rest, form;
  return encoding::automatic;
}

// Whether most of the first units are printable characters of the first alphabets, whose high
// bytes are control characters that UTF-8 text hardly has.
constexpr bool looks_like(std::string_view data, encoding form) {
  size_t plausible = 0;
  size_t count = 0;
  for (; count != 256 && data.size() >= unit_size(form); ++count)
    if (const char32_t unit = take_unit(data, form);
        unit >= '\t' && unit < 0x900 && (unit & 0xFF) != 0)
      ++plausible;
  return 2 * plausible > count;
}

constexpr std::string_view name_of(encoding form) {
  constexpr std::string_view names[] = {"UTF-8",    "UTF-8",        "UTF-16LE",
                                        "UTF-16BE", "UTF-32LE",     "UTF-32BE",
                                        "Latin-1",  "Windows-1252", "Windows-1251"};
  return names[static_cast<size_t>(form)];
}

// `decoded` is the text up to the fault.
inline result<std::string> encoding_error(std::string_view decoded, encoding form) {
  const location place = locate(decoded, decoded.size());
  message note;
  note << "not valid " << name_of(form) << " at " << place.line << ":" << place.column;
  if (form == encoding::automatic)
    note << "; if the text is in Latin-1, Windows-1252 or Windows-1251, give its encoding";
  return result<std::string>(error_access::make(
      error_kind::invalid_encoding, decoded, {decoded.size(), decoded.size()}, note.text.items()));
}

// For data that is not UTF-8, so a weaker sign is enough: it is valid in `form`, with a blank or
// another character of ASCII, and no code page has the NUL bytes of those.
constexpr bool could_be(std::string_view data, encoding form) {
  bool has_ascii = false;
  while (!data.empty()) {
    const char32_t code = take_character(data, form);
    if (code == no_character || code == 0) return false;
    has_ascii = has_ascii || (code >= '\t' && code < 0x7F);
  }
  return has_ascii;
}

inline result<std::string> check_utf8(std::string data, encoding form) {
  size_t valid = 0;
  for (size_t length = 1; valid != data.size() && length != 0; valid += length)
    length = decode_utf8(data.data() + valid, data.data() + data.size()).length;
  for (const auto test : {&looks_like, &could_be})
    for (const encoding wide :
         {encoding::utf32le, encoding::utf32be, encoding::utf16le, encoding::utf16be}) {
      if (form != encoding::automatic || (test == &could_be && valid == data.size()) ||
          !test(data, wide))
        continue;
      message note;
      note << "the text looks like " << name_of(wide)
           << " without a byte-order mark; save it as UTF-8 or give its encoding";
      return result<std::string>(
          error_access::make(error_kind::invalid_encoding, "", {}, note.text.items()));
    }
  if (valid != data.size()) return encoding_error({data.data(), valid}, form);
  return {std::in_place, std::move(data)};
}

}  // namespace detail

/// `data` as UTF-8 without a byte-order mark. A mark overrules `form`, unless that is `raw`.
inline result<std::string> decode(std::string data, encoding form = encoding::automatic) {
  if (form == encoding::raw) return {std::in_place, std::move(data)};
  std::string_view rest = data;
  if (const encoding marked = detail::take_byte_order_mark(rest); marked != encoding::automatic)
    form = marked;
  if (form == encoding::automatic || form == encoding::utf8) {
    data.erase(0, data.size() - rest.size());
    return detail::check_utf8(std::move(data), form);
  }
  std::string text;
  text.reserve(rest.size() / detail::unit_size(form));
  while (!rest.empty()) {
    const char32_t code = detail::take_character(rest, form);
    if (code == detail::no_character) return detail::encoding_error(text, form);
    char units[4] = {};
    text.append(units, detail::encode_utf8(code, units));
  }
  return {std::in_place, std::move(text)};
}

}  // namespace razbor
