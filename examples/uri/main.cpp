// Splits URI references into their components.
#include "../command_line.hpp"
#include "grammar.hpp"

namespace {

constexpr std::string_view usage =
    "usage: uri FILE\n"
    "       uri --text URI\n"
    "Reads one URI reference from each line of FILE (- for standard input), and prints its\n"
    "components as a line of JSON, or null if it is none. An empty line is the empty reference.\n";

// No character of a URI needs an escape.
std::string to_json(const uri::components& parts) {
  constexpr std::string_view kinds[] = {"name", "ipv4", "ipv6", "future"};
  std::string out;
  const auto add = [&out](std::string_view name, std::optional<std::string_view> text) {
    if (text)
      out.append(out.empty() ? "{\"" : ",\"").append(name).append("\":\"").append(*text) += '"';
  };
  add("scheme", parts.scheme), add("userinfo", parts.userinfo), add("host", parts.host);
  if (parts.host) add("host_kind", kinds[static_cast<std::size_t>(parts.kind)]);
  add("port", parts.port), add("path", parts.path);
  add("query", parts.query), add("fragment", parts.fragment);
  return out + "}\n";
}

int print_components(const std::string& name, std::string_view text) {
  std::string out;
  int status = example::success;
  for (std::size_t line = 1; !text.empty(); ++line) {
    const std::size_t length = std::min(text.find_first_of("\r\n"), text.size());
    const std::optional<uri::components> parts = uri::split(text.substr(0, length));
    out += parts ? to_json(*parts) : "null\n";
    if (!parts) {
      std::fprintf(stderr, "%s:%zu:1: error: this is no URI reference\n",
                   example::without_controls(name).c_str(), line);
      status = example::bad_input;
    }
    text.remove_prefix(length);
    text.remove_prefix(text.starts_with("\r\n") ? 2 : text.empty() ? 0 : 1);
  }
  return std::max(example::print(out), status);
}

}  // namespace

int main(int argc, char** argv) {
  const example::command_line command(argc, argv, usage, {}, {"--text"});
  if (command.status) return *command.status;
  if (command.operands.size() != (command.has("--text") ? 0 : 1))
    return command.refuse("give one file, or --text");
  if (command.has("--text")) return print_components("--text", command.options.at("--text") + "\n");
  const auto text = command.read(command.operands[0]);
  return text ? print_components(command.operands[0], text.value())
              : example::report(command.operands[0], text.error());
}
