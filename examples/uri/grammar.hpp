// URI references, by the rules of RFC 3986, appendix A. None is factored or reordered.
#pragma once

#include <razbor/regex.hpp>
#include <optional>
#include <string_view>

namespace uri {

inline constexpr std::string_view rules = R"abnf(
  URI-reference = URI / relative-ref
  URI           = scheme ":" hier-part [ "?" query ] [ "#" fragment ]
  relative-ref  = relative-part [ "?" query ] [ "#" fragment ]

  hier-part     = "//" authority path-abempty / path-absolute / path-rootless / path-empty
  relative-part = "//" authority path-abempty / path-absolute / path-noscheme / path-empty

  scheme        = ALPHA *( ALPHA / DIGIT / "+" / "-" / "." )
  authority     = [ userinfo "@" ] host [ ":" port ]
  userinfo      = *( unreserved / pct-encoded / sub-delims / ":" )
  port          = *DIGIT

  ; 1.2.3.4 is also a reg-name, and the earlier alternative wins.
  host          = IP-literal / IPv4address / reg-name
  reg-name      = *( unreserved / pct-encoded / sub-delims )
  IP-literal    = "[" ( IPv6address / IPvFuture ) "]"
  IPvFuture     = "v" 1*HEXDIG "." 1*( unreserved / sub-delims / ":" )
  IPv6address   = 6( h16 ":" ) ls32
                / "::" 5( h16 ":" ) ls32
                / [ h16 ] "::" 4( h16 ":" ) ls32
                / [ *1( h16 ":" ) h16 ] "::" 3( h16 ":" ) ls32
                / [ *2( h16 ":" ) h16 ] "::" 2( h16 ":" ) ls32
                / [ *3( h16 ":" ) h16 ] "::" h16 ":" ls32
                / [ *4( h16 ":" ) h16 ] "::" ls32
                / [ *5( h16 ":" ) h16 ] "::" h16
                / [ *6( h16 ":" ) h16 ] "::"
  h16           = 1*4HEXDIG
  ls32          = ( h16 ":" h16 ) / IPv4address
  IPv4address   = dec-octet "." dec-octet "." dec-octet "." dec-octet
  dec-octet     = DIGIT / %x31-39 DIGIT / "1" 2DIGIT / "2" %x30-34 DIGIT / "25" %x30-35

  path-abempty  = *( "/" segment )
  path-absolute = "/" [ segment-nz *( "/" segment ) ]
  path-noscheme = segment-nz-nc *( "/" segment )
  path-rootless = segment-nz *( "/" segment )
  path-empty    = 0<pchar>
  segment       = *pchar
  segment-nz    = 1*pchar
  segment-nz-nc = 1*( unreserved / pct-encoded / sub-delims / "@" )
  query         = *( pchar / "/" / "?" )
  fragment      = *( pchar / "/" / "?" )

  pchar         = unreserved / pct-encoded / sub-delims / ":" / "@"
  pct-encoded   = "%" HEXDIG HEXDIG
  unreserved    = ALPHA / DIGIT / "-" / "." / "_" / "~"
  sub-delims    = "!" / "$" / "&" / "'" / "(" / ")" / "*" / "+" / "," / ";" / "="
)abnf";

inline constexpr auto reference = razbor::abnf(
    rules, "URI-reference", "scheme", "userinfo", "host", "IPv4address", "port", "path-abempty",
    "path-absolute", "path-noscheme", "path-rootless", "query", "fragment");

enum class host_kind { name, ipv4, ipv6, future };

// A part that is absent differs from one that is empty, as in `a` and `a?`.
struct components {
  std::optional<std::string_view> scheme, userinfo, host, port;
  std::string_view path;
  std::optional<std::string_view> query, fragment;
  host_kind kind = host_kind::name;
};

constexpr std::optional<components> split(std::string_view text) {
  const auto found = razbor::capture<reference>(text);
  if (!found) return std::nullopt;
  const auto& part = *found;
  components made{part["scheme"], part["userinfo"], part["host"], part["port"], {},
                  part["query"],  part["fragment"]};
  made.path = part["path-abempty"].value_or(part["path-absolute"].value_or(
      part["path-noscheme"].value_or(part["path-rootless"].value_or(""))));
  if (made.host && made.host->starts_with('['))
    made.kind = ((*made.host)[1] | 0x20) == 'v' ? host_kind::future : host_kind::ipv6;
  // One within brackets is the end of an IPv6 address.
  else if (part["IPv4address"])
    made.kind = host_kind::ipv4;
  return made;
}

}  // namespace uri
