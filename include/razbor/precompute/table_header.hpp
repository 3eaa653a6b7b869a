// Runs a grammar's stages natively, and writes their results as a header for precompute/lookup.hpp.
#pragma once

#include <razbor/bottom_up/glr/stages.hpp>
#include <razbor/parse/calls.hpp>
#include <razbor/precompute/initialisers.hpp>
#include <razbor/precompute/lookup.hpp>
#include <razbor/precompute/table_request.hpp>
#include <razbor/text/stage_cache.hpp>
#include <cstdio>
#include <map>
#include <set>
#include <string>

namespace razbor::detail {

class native_stages : public stage_cache<native_stages> {
 public:
  native_stages(const model& written, view<step_identity> identities)
      : model_(written), identities_(identities) {}

 private:
  friend stage_cache;

  model supply(model_stage) const { return model_; }
  lexicon supply(lexicon_stage) const { return model_.lexical; }
  static token_starts supply(token_starts_stage) { return token_starts::shared; }
  identity_list supply(identities_stage) const {
    if (identities_.size != 0) return {identities_};
    buffer<step_identity> none(get<bottom_up_plan>().syntax.nodes.size);
    return {memory_.keep(none)};
  }

  model model_;
  view<step_identity> identities_;
};

class table_header {
 public:
  table_header(const model& written, view<step_identity> identities, size_t key)
      : stages_(written, identities),
        lexical_(written.lexical),
        identities_(identities),
        writer_(written.lexical),
        key_(std::to_string(key) + "U") {}

  // `engines` are those besides `automatic` and `lalr1`.
  std::string write(std::uint64_t fingerprint, const std::set<std::string>& engines) {
    if (add<model_stage>().fault.size == 0) {
      add_shared();
      const engine_kind chosen = add<engine_choice_stage>();
      if (chosen == engine_kind::descent || engines.contains("descent"))
        add_top_down<strategy::backtracking>();
      if (engines.contains("ll1")) add_top_down<strategy::predictive>();
      if (engines.contains("peg")) add_top_down<strategy::packrat>();
      add_lr<lr_method::lalr1>();
      if (chosen == engine_kind::lr1 || engines.contains("lr1")) add_lr<lr_method::lr1>();
      if (engines.contains("slr1")) add_lr<lr_method::slr1>();
      if (engines.contains("glr")) add_glr();
      if (has_refusal_) add<general_hint>(), add<other_family_note>();
    }
    const buffer<alike_nodes> alike = find_alike_nodes();
    std::string pairs;
    writer_.write(pairs, alike.items());
    const std::string space = "precomputed_" + key_;
    return "// Written by razbor_precompute.\n#pragma once\n#if defined(__GNUC__)\n#pragma GCC "
           "system_header\n#endif\n"
           "#define RAZBOR_DETAIL_PRECOMPUTED\n#include <razbor/razbor.hpp>\n"
           "#include <razbor/precompute/lookup.hpp>\n" +
           includes_ + "\nnamespace razbor::detail {\nnamespace " + space + " {\n" +
           writer_.arrays + "struct grammar {\nstatic constexpr std::uint64_t fingerprint = " +
           std::to_string(fingerprint) + "U;\nstatic constexpr view<alike_nodes> alike = " + pairs +
           ";\n};\n" + results_ +
           "}\n"
           "template <> struct precomputed_grammar<" +
           key_ + "> : " + space + "::grammar {};\n" + entries_ + "}\n";
  }

 private:
  template <class Stage>
  const typename Stage::result& add() {
    using result = typename Stage::result;
    const result& value = stages_.get<Stage>();
    const std::string stage = initialiser_writer::name_of<Stage>();
    if (!added_.insert(stage).second) return value;
    const std::string name = "stage" + std::to_string(added_.size());
    results_ += "struct " + name +
                " {\nusing is_present = void;\ntemplate <const auto& Grammar> static constexpr " +
                stage + "::result value = ";
    writer_.write(results_, value);
    results_ += ";\n};\n";
    entries_ += "template <> struct precomputed_stage<" + key_ + ", " + stage + "> : precomputed_" +
                key_ + "::" + name + " {};\n";
    return value;
  }

  template <class Faults>
  bool is_taken() {
    const bool takes = add<Faults>().fault.size == 0;
    has_refusal_ = has_refusal_ || !takes;
    return takes;
  }

  void add_shared() {
    add<pattern_warnings_stage>(), add<conversion_warnings_stage>(), add<usual_dead_parts_stage>();
    add<rule_labels_stage>();
    if (add<lexer_fault_stage>().fault.size != 0) return;
    add<class_bytes_stage>(), add<token_tables_stage>(), add<scan_plan_stage>();
    if (lexical_.is_steered()) add<steering_stage>(), add<rivals_stage>();
  }

  template <class Plan>
  void add_rules() {
    add<Plan>(), add<call_graph_stage<Plan>>(), add<valued_nodes_stage<Plan>>();
    add<first_stage<Plan, peeking::ignored>>(), add<follow_stage<Plan, peeking::ignored>>();
  }

  template <strategy Method>
  void add_top_down() {
    if (!is_taken<top_down_fault_stage<Method>>()) return;
    add_rules<top_down_plan>(), add<top_down_dead_parts_stage<Method>>();
  }

  template <lr_method Method>
  void add_productions() {
    add_rules<bottom_up_plan>(), add<productions_stage>(), add<bottom_up_dead_parts_stage>();
    add<kernels_stage<Method>>();
    has_productions_ = true;
  }

  template <lr_method Method>
  void add_lr() {
    if (!is_taken<lr_fault_stage<Method>>()) return;
    add_productions<Method>();
    if (add<lr_tables_stage<Method>>().states.size <= ascent_state_limit)
      add<ascent_plan_stage<Method>>();
  }

  void add_glr() {
    includes_ = "#include <razbor/glr.hpp>\n";
    if (!is_taken<glr_fault_stage>() || add<never_forks>()) return;
    add_productions<lr_method::lalr1>();
    add<stopping_tables_stage>(), add<glr_tables_stage>();
  }

  buffer<alike_nodes> find_alike_nodes() const {
    buffer<alike_nodes> found;
    std::map<const void*, node_index> first_with;
    for (node_index n = 0; has_productions_ && n != identities_.size; ++n)
      if (identities_[n].known)
        if (const auto [place, is_new] = first_with.try_emplace(identities_[n].tag, n); !is_new)
          found.push({place->second, n});
    return found;
  }

  native_stages stages_;
  const lexicon& lexical_;
  view<step_identity> identities_;
  initialiser_writer writer_;
  std::string key_;
  std::set<std::string> added_;
  std::string includes_, results_, entries_;
  bool has_refusal_ = false;
  bool has_productions_ = false;
};

// The arguments are the header to write and the names of engines. Gives the exit status.
inline int write_table_header(const table_request& request, int count,
                              const char* const* arguments) {
  if (count < 2) return std::fputs("usage: PROGRAM HEADER [ENGINE...]\n", stderr), 2;
  const std::string text = table_header(request.written, request.identities, request.key)
                               .write(request.fingerprint, {arguments + 2, arguments + count});
  std::FILE* const file = std::fopen(arguments[1], "wb");
  if (file == nullptr) return std::perror(arguments[1]), 1;
  const bool is_whole = std::fwrite(text.data(), 1, text.size(), file) == text.size();
  if (std::fclose(file) == 0 && is_whole) return 0;
  std::perror(arguments[1]);
  return std::remove(arguments[1]), 1;
}

}  // namespace razbor::detail
