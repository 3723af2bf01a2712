#include <set>
#include <thread>

#include "client.hpp"

using namespace client;

namespace {

struct ReadBack {
  explicit ReadBack(const Model& model) { model(ftbdd_model_list_definitions, listing.receive()); }

  int32_t rows(int32_t field) const { return listing.get<int32_t>(ftbdd_listing_rows, field); }
  int32_t whole(int32_t field, int32_t row) const {
    return static_cast<int32_t>(listing.get<int64_t>(ftbdd_listing_integer, field, row));
  }
  std::string text(int32_t field, int32_t row) const {
    return listing.get<const char*>(ftbdd_listing_text, field, row);
  }
  int32_t row_of(int32_t field, const std::string& name) const {
    for (int32_t row = 0; row < rows(field); ++row) {
      if (text(field, row) == name) return row;
    }
    return -1;
  }

  // These two define in `copy` what a row says.
  ftbdd_id expression(const Model& copy, int32_t row) const {
    const std::string operation = text(FTBDD_EXPRESSION_OPERATION, row);
    if (operation == "float")
      return copy.number(listing.get<double>(ftbdd_listing_number, FTBDD_EXPRESSION_NUMBER, row));
    if (operation == "parameter")
      return expression(copy,
                        whole(FTBDD_PARAMETER_VALUE,
                              row_of(FTBDD_PARAMETER_NAME, text(FTBDD_EXPRESSION_NAME, row))));
    Ids operands;
    for (int32_t at = 0; at < whole(FTBDD_EXPRESSION_OPERAND_COUNT, row); ++at)
      operands.push_back(expression(
          copy, whole(FTBDD_OPERAND_EXPRESSION, whole(FTBDD_EXPRESSION_FIRST_OPERAND, row) + at)));
    return copy.expression(operation.c_str(), operands);
  }

  // As "or(a,and(b,/c))".
  std::string formula(int32_t row) const {
    if (whole(FTBDD_FORMULA_CONNECTIVE, row) < 0) return text(FTBDD_FORMULA_NAME, row);
    std::string all = whole(FTBDD_FORMULA_CONNECTIVE, row) == FTBDD_GATE_OR ? "or" : "and";
    for (int32_t at = 0; at < whole(FTBDD_FORMULA_ARGUMENT_COUNT, row); ++at) {
      const int32_t argument = whole(FTBDD_FORMULA_FIRST_ARGUMENT, row) + at;
      all += at == 0 ? "(" : ",";
      all += whole(FTBDD_ARGUMENT_IS_NEGATED, argument) != 0 ? "/" : "";
      all += formula(whole(FTBDD_ARGUMENT_FORMULA, argument));
    }
    return all + ")";
  }

  Listing listing;
};

Model worn_model() {
  Model model;
  model.load(R"(<opsa-mef><define-fault-tree name="t">
    <define-gate name="top"><label>No flow</label><or><event name="a"/><gate name="both"/></or></define-gate>
    <define-gate name="both"><and><event name="b"/><not><event name="c"/></not></and></define-gate>
    <define-parameter name="wear"><float value="0.05"/></define-parameter>
    <define-basic-event name="a"><attributes><attribute name="room" value="12"/></attributes>
      <mul><parameter name="wear"/><float value="2"/></mul></define-basic-event>
    <define-CCF-group name="pair" model="beta-factor"><members><basic-event name="b"/><basic-event name="c"/></members>
      <distribution><float value="0.2"/></distribution><factor><float value="0.5"/></factor></define-CCF-group>
    </define-fault-tree></opsa-mef>)");
  return model;
}

}  // namespace

TEST_CASE("a model reads back as it was defined") {
  const ReadBack read(worn_model());
  const int32_t top = read.row_of(FTBDD_FORMULA_NAME, "top");
  CHECK(read.formula(top) == "or(a,and(b,/c))");
  CHECK(read.text(FTBDD_FORMULA_LABEL, top) == "No flow");
  CHECK(read.text(FTBDD_ATTRIBUTE_OWNER, read.row_of(FTBDD_ATTRIBUTE_VALUE, "12")) == "a");
  CHECK(read.text(FTBDD_GROUP_KIND, read.row_of(FTBDD_GROUP_NAME, "pair")) == "beta-factor");
  CHECK(read.rows(FTBDD_MEMBER_NAME) == 2);

  const Model copy;
  const ftbdd_id law =
      read.expression(copy, read.whole(FTBDD_FORMULA_VALUE, read.row_of(FTBDD_FORMULA_NAME, "a")));
  copy.gate("top", FTBDD_GATE_OR,
            {copy.get<ftbdd_id>(ftbdd_model_add_event, "a", FTBDD_EVENT_KIND_BASIC, law)});
  CHECK(number(run(analysis_of(copy)), "top") == near(0.1));
}

TEST_CASE("an event tree reads back, step by step") {
  const ReadBack read(example("plant.xml"));
  const std::string tree =
      read.text(FTBDD_INITIATING_EVENT_TREE, read.row_of(FTBDD_INITIATING_EVENT_NAME, "LOOP"));
  std::vector<int32_t> pending{read.whole(FTBDD_PART_BODY, read.row_of(FTBDD_PART_NAME, tree))};
  std::set<std::string> ends;
  while (!pending.empty()) {
    const int32_t step = pending.back();
    pending.pop_back();
    const int32_t kind = read.whole(FTBDD_INSTRUCTION_KIND, step);
    const std::string name = read.text(FTBDD_INSTRUCTION_NAME, step);
    if (kind == FTBDD_STEP_SEQUENCE) ends.insert(name);
    if (kind == FTBDD_STEP_BRANCH)
      pending.push_back(read.whole(FTBDD_PART_BODY, read.row_of(FTBDD_PART_NAME, name)));
    for (int32_t at = 0; at < read.whole(FTBDD_INSTRUCTION_CHILD_COUNT, step); ++at)
      pending.push_back(read.whole(FTBDD_CHILD_INSTRUCTION,
                                   read.whole(FTBDD_INSTRUCTION_FIRST_CHILD, step) + at));
  }
  CHECK(ends == std::set<std::string>{"S1", "S2", "S3", "S4", "S5"});
}

TEST_CASE("a definition is replaced for all that used it, or removed") {
  const Model model = worn_model();
  const Analysis before = analysis_of(model);
  model(ftbdd_model_remove, FTBDD_ITEM_PARAMETER, "wear");
  Analysis broken;
  CHECK(ftbdd_analysis_create(model, broken.receive()) == FTBDD_ERROR_INPUT);
  CHECK(model.says("wear"));
  model.load(
      R"(<opsa-mef><model-data><define-parameter name="wear"><float value="0.25"/></define-parameter></model-data></opsa-mef>)");
  model(ftbdd_model_remove, FTBDD_ITEM_EVENT, "both");
  model.gate("both", FTBDD_GATE_AND, {model.event("d", 0.5), model.event("e", 0.5)});
  model(ftbdd_model_remove, FTBDD_ITEM_CCF_GROUP, "pair");
  CHECK(number(run(analysis_of(model)), "top") == near(0.5 + 0.5 * 0.25));
  CHECK(model.mef().find("pair") == std::string::npos);
  CHECK(number(run(before), "top") == near(0.1 + 0.9 * 0.9 * 0.1 * 0.9));

  model(ftbdd_model_remove, FTBDD_ITEM_EVENT, "top");
  CHECK(number(run(analysis_of(model)), "both") == near(0.25));
  CHECK(ftbdd_model_remove(model, FTBDD_ITEM_EVENT, "top") == FTBDD_ERROR_NOT_FOUND);
}

TEST_CASE("threads: many read one result, and each has its own message") {
  const Analysis analysis =
      analysis_of(example("plant.xml"), R"({"cut_sets.list": 3, "importance": true})");
  const std::string expected = report(run(analysis));
  const Results results = run(analysis);
  std::vector<int> faults(4);
  std::vector<std::thread> readers;
  for (size_t at = 0; at < faults.size(); ++at) {
    readers.emplace_back([&, at] {
      const std::string absent = "absent-" + std::to_string(at);
      for (int round = 0; round < 20; ++round) {
        std::string text;
        int32_t found = 0;
        ftbdd_results_write(results, FTBDD_FORMAT_JSON, 0, nullptr, append_to, &text);
        ftbdd_results_find(results, absent.c_str(), &found);
        if (text != expected || !results.says(absent)) ++faults[at];
      }
    });
  }
  for (std::thread& reader : readers) reader.join();
  CHECK(faults == std::vector<int>(4));
}
