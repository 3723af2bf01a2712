#include "self_test/checks.hpp"

namespace ftbdd::self_test {
namespace {

// Four ways through a network of five links, each of which fails with 0.1.
constexpr const char* kBridge = R"(<opsa-mef><define-fault-tree name="bridge">
<define-gate name="top"><and>
  <or><event name="a"/><event name="c"/></or>
  <or><event name="b"/><event name="d"/></or>
  <or><event name="a"/><event name="middle"/><event name="d"/></or>
  <or><event name="b"/><event name="middle"/><event name="c"/></or>
</and></define-gate>
<define-parameter name="q"><float value="0.1"/></define-parameter>
<define-basic-event name="a"><parameter name="q"/></define-basic-event>
<define-basic-event name="b"><parameter name="q"/></define-basic-event>
<define-basic-event name="c"><parameter name="q"/></define-basic-event>
<define-basic-event name="d"><parameter name="q"/></define-basic-event>
<define-basic-event name="middle"><parameter name="q"/></define-basic-event>
</define-fault-tree></opsa-mef>)";

// Two systems on one bus.
constexpr const char* kEventTree = R"(<opsa-mef>
<define-initiating-event name="trip" event-tree="response"><float value="0.5"/></define-initiating-event>
<define-event-tree name="response">
<define-functional-event name="feed"/><define-functional-event name="bleed"/>
<define-sequence name="fed"/><define-sequence name="bled"/><define-sequence name="damage"/>
<initial-state><fork functional-event="feed">
  <path state="works"><collect-formula><not><gate name="no-feed"/></not></collect-formula><sequence name="fed"/></path>
  <path state="fails"><collect-formula><gate name="no-feed"/></collect-formula><fork functional-event="bleed">
    <path state="works"><collect-formula><not><gate name="no-bleed"/></not></collect-formula><sequence name="bled"/></path>
    <path state="fails"><collect-formula><gate name="no-bleed"/></collect-formula><sequence name="damage"/></path>
  </fork></path>
</fork></initial-state></define-event-tree>
<define-fault-tree name="systems">
<define-gate name="no-feed"><or><event name="bus"/><event name="pump"/></or></define-gate>
<define-gate name="no-bleed"><or><event name="bus"/><event name="valve"/></or></define-gate>
<define-basic-event name="bus"><float value="0.01"/></define-basic-event>
<define-basic-event name="pump"><float value="0.2"/></define-basic-event>
<define-basic-event name="valve"><float value="0.3"/></define-basic-event>
</define-fault-tree></opsa-mef>)";

constexpr const char* kComponents = R"(<opsa-mef><define-fault-tree name="components">
<define-gate name="pumps"><and><event name="pump-a"/><event name="pump-b"/></and></define-gate>
<define-gate name="valves"><and><event name="valve-a"/><event name="valve-b"/></and></define-gate>
<define-gate name="diesels"><and><event name="diesel-a"/><event name="diesel-b"/></and></define-gate>
<define-parameter name="rate"><float value="1e-4"/></define-parameter>
<define-basic-event name="pump-a"><exponential><parameter name="rate"/><system-mission-time/></exponential></define-basic-event>
<define-basic-event name="pump-b"><exponential><parameter name="rate"/><system-mission-time/></exponential></define-basic-event>
<define-parameter name="unknown"><uniform-deviate><float value="0"/><float value="0.3"/></uniform-deviate></define-parameter>
<define-basic-event name="valve-a"><parameter name="unknown"/></define-basic-event>
<define-basic-event name="valve-b"><parameter name="unknown"/></define-basic-event>
<define-CCF-group name="common" model="beta-factor">
  <members><basic-event name="diesel-a"/><basic-event name="diesel-b"/></members>
  <distribution><float value="0.1"/></distribution><factor><float value="0.2"/></factor>
</define-CCF-group></define-fault-tree></opsa-mef>)";

constexpr const char* kSharedLoad = R"({"dependent_groups": [{"name": "load",
  "members": ["pump-a", "pump-b"], "load_sharing": {"failure_rates": [1e-4, 1e-3]}}]})";

// Fails if two failed squares of a 6 by 6 board share a row or a column. It has no modules and no
// good order, so every engine and plugin has real work.
std::string board() {
  constexpr int kSide = 6;
  std::string lines;
  std::string squares;
  for (int i = 0; i < kSide; ++i) {
    std::string row;
    std::string column;
    for (int j = 0; j < kSide; ++j) {
      row += cat("<event name='s", i, j, "'/>");
      column += cat("<event name='s", j, i, "'/>");
      squares +=
          cat("<define-basic-event name='s", i, j, "'><float value='0.01'/></define-basic-event>");
    }
    lines += cat("<atleast min='2'>", row, "</atleast><atleast min='2'>", column, "</atleast>");
  }
  return cat("<opsa-mef><define-fault-tree name='board'><define-gate name='top'><or>", lines,
             "</or></define-gate>", squares, "</define-fault-tree></opsa-mef>");
}

}  // namespace

std::vector<std::string> files_of(const std::string& model) {
  if (model == "bridge") return {kBridge};
  if (model == "board") return {board()};
  if (model == "event tree") return {kEventTree};
  if (model == "components") return {kComponents};
  FTBDD_ASSERT(model == "shared load");
  return {kComponents, kSharedLoad};
}

}  // namespace ftbdd::self_test
