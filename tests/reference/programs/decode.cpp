// Reads lines of an encoding's name and bytes in hexadecimal; prints the UTF-8 in hexadecimal, or
// the offset of the error in it. See ../decoding.py.
#include <razbor/files.hpp>
#include <cstdio>
#include <iostream>
#include <string>

int main() {
  for (std::string name, digits; std::cin >> name >> digits; std::puts("")) {
    std::string data;
    for (std::size_t i = 0; i != digits.size(); i += 2)
      data += static_cast<char>(std::stoi(digits.substr(i, 2), nullptr, 16));
    const auto text = razbor::decode(data, razbor::encoding_named(name).value());
    if (text)
      for (const char c : text.value()) std::printf("%02x", static_cast<unsigned char>(c));
    else
      std::printf("error at %zu", text.error().offset);
  }
}
