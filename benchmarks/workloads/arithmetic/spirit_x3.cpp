#include "../x3_bytes.hpp"
#include "workload.hpp"

namespace {

namespace x3 = boost::spirit::x3;

const auto assign = [](const auto& context) { x3::_val(context) = x3::_attr(context); };
const auto negate = [](const auto& context) { x3::_val(context) = 0 - x3::_attr(context); };
const auto add = [](const auto& context) { x3::_val(context) += x3::_attr(context); };
const auto subtract = [](const auto& context) { x3::_val(context) -= x3::_attr(context); };
const auto multiply = [](const auto& context) { x3::_val(context) *= x3::_attr(context); };

const x3::rule<class file_tag, std::uint64_t> file;
const x3::rule<class sum_tag, std::uint64_t> sum;
const x3::rule<class product_tag, std::uint64_t> product;
const x3::rule<class atom_tag, std::uint64_t> atom;

// Blanks are spelled out, as a skipper would run again for every alternative.
const auto blanks = *bench::byte_parser<bench::is_blank>();
const auto file_def = blanks >> *(sum[add] >> ';' >> blanks) >> x3::eoi;
const auto sum_def = product[assign] >>
                     *('+' >> blanks >> product[add] | '-' >> blanks >> product[subtract]);
const auto product_def = atom[assign] >> *('*' >> blanks >> atom[multiply]);
const auto atom_def = x3::uint64[assign] >> blanks | '(' >> blanks >> sum[assign] >> ')' >> blanks |
                      '-' >> blanks >> atom[negate];
BOOST_SPIRIT_DEFINE(file, sum, product, atom)

bench::outcome evaluate(std::string_view text) {
  const char* first = text.data();
  std::uint64_t total = 0;
  const bool accepted = x3::parse(first, first + text.size(), file, total);
  return {accepted, total};
}

const bench::add entry{
    bench::contender{.name = "Spirit X3", .parse = evaluate, .note = "no depth limit"}};

}  // namespace
