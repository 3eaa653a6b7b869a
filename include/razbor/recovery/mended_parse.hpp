// One parse of broken input, from mending to the list of errors. It serves compiled grammars and
// any_grammar alike.
#pragma once

#include <razbor/recovery/mended_input.hpp>
#include <razbor/recovery/mender.hpp>
#include <razbor/recovery/mending_source.hpp>
#include <razbor/support/line_index.hpp>

namespace razbor::detail {

constexpr bool is_syntax_error(const error& found) {
  return found.kind <= error_kind::invalid_encoding || found.kind == error_kind::bad_indentation;
}

// Gives `parsed` the first `limit` of `all` in input order. The last says so if there were more, or
// with `is_full`.
RAZBOR_COLD inline void list_errors(result_base& parsed, view<error> all, bool is_full,
                                    size_t limit) {
  std::vector<std::pair<size_t, size_t>> order;
  for (size_t i = 0; i != all.size; ++i) order.emplace_back(all[i].offset, i);
  std::sort(order.begin(), order.end());
  buffer<error> listed;
  for (const auto& [offset, i] : order) {
    if (listed.size != 0 && listed.size >= limit) {
      is_full = true;
      break;
    }
    listed.push(all[i]);
    error_access::end_list(listed.back(), 0);
  }
  if (is_full) error_access::end_list(listed.back(), (std::max)(limit, size_t{1}));
  result_access::set_errors(parsed, std::move(listed));
}

// Whether the error of an action has ended the parse as the last that may be listed.
inline bool stops_at_limit(const result_base& parsed, size_t earlier_faults, size_t limit) {
  return !parsed && earlier_faults + 1 >= limit && !is_syntax_error(parsed.error()) &&
         parsed.error().kind != error_kind::too_deep;
}

RAZBOR_COLD inline void place_openings(std::vector<error>& errors, std::string_view text) {
  std::optional<line_index> index;
  for (error& each : errors) {
    if (!each.opened_at) continue;
    if (!index) index.emplace(text);
    error_access::place_opening(each, *each.opened_at, index->locate(*each.opened_at));
  }
}

class mended_parse {
 public:
  template <class Recogniser>
  mended_parse(token_source& source, Recogniser& parser, const options& limits)
      : mending(source, (std::max)(limits.max_errors, size_t{1})),
        source_(source),
        max_errors_((std::max)(limits.max_errors, size_t{1})),
        max_depth_(limits.max_depth) {
    if constexpr (std::is_same_v<Recogniser, lr_recogniser>) {
      mending.bottom_up = &parser;
    } else {
      mending.top_down = &parser, parser.oracle = &source;
      mending.rereads = parser.may_reread();
    }
  }

  mender mending;
  buffer<error> faults;  // of actions

  // `check()` parses the input as mended so far, for the engine, which alone can count levels.
  template <class Check>
  void mend(const recovery_method& method, Check check) {
    mending.is_like_yacc = method.what == recovery_method::sort::error_rules;
    for (size_t depth = (std::max)(max_depth_, size_t{16});; depth *= 2) {
      status_ = mending.run(method, depth);
      patches_ = mending.trail.patches();
      if (status_ != mender::status::deep) return;
      if (const result<void> checked = check();
          !checked && checked.error().kind == error_kind::too_deep)
        return;
    }
  }

  view<token_patch> patches() const { return {patches_.data(), patches_.size()}; }
  const mended_values* make_values(const std::vector<std::string>& samples, mended_text_home home) {
    values_ = keep_alive(new shared<mended_values>(samples, mending.mends, home));
    return &shared<mended_values>::held_by(values_);
  }

  // Whether a parse that builds nothing could tell more than is known.
  bool needs_check() const {
    return mending.errors.empty() || source_.parser.deepest > max_depth_ ||
           (mending.top_down != nullptr && !mending.top_down->is_exact());
  }
  result<void> verdict() const {
    return status_ == mender::status::ended ? result<void>(std::in_place) : result<void>(error());
  }

  // Gives `parsed`, the engine's result for the mended input, all errors in input order.
  // `annotate(error&)` is for those of mending.
  template <class Annotate>
  void finish(result_base& parsed, Annotate annotate) {
    std::vector<error> all = std::move(mending.errors);
    for (error& each : all) annotate(each);
    if (all.size() > 1) place_openings(all, source_.text);
    const auto of_syntax = static_cast<std::ptrdiff_t>(all.size());
    // An action's complaint about text with a syntax error in it is only an echo.
    for (const error& fault : faults)
      if (fault.kind != error_kind::semantic ||
          std::none_of(all.begin(), all.begin() + of_syntax, [&](const error& e) {
            return e.offset >= fault.offset && e.offset <= fault.offset + fault.length;
          }))
        all.push_back(fault);
    bool is_full = mending.is_full() || stops_at_limit(parsed, faults.size, max_errors_);
    if (!parsed) is_full = add_last_word(parsed.error(), all) ? false : is_full;

    // An error's set of tokens has room for an owner.
    for (error& each : all)
      if (values_.get() != nullptr) error_access::keep(each, values_);
    list_errors(parsed, {all.data(), all.size()}, is_full, max_errors_);
  }

 private:
  // For the error with which the engine has stopped. Tells whether that hides all later ones.
  bool add_last_word(const error& last, std::vector<error>& all) const {
    if (status_ == mender::status::stopped && !all.empty() && is_syntax_error(last)) return false;
    const bool is_final = last.kind == error_kind::too_deep;
    if (is_final)
      std::erase_if(all, [&](const error& later) { return later.offset > last.offset; });
    return all.push_back(last), is_final;
  }

  token_source& source_;
  size_t max_errors_;
  size_t max_depth_;
  mender::status status_ = mender::status::ended;
  std::vector<token_patch> patches_;
  keep_alive values_;
};

}  // namespace razbor::detail
