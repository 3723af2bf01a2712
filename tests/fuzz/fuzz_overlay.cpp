#include <cstdint>
#include <cstdlib>

#include "analysis/analysis.hpp"
#include "formats/load.hpp"

namespace {

constexpr const char* kModel = R"(<opsa-mef><define-initiating-event name="I" event-tree="t"/>
<define-event-tree name="t"><define-sequence name="S"/><initial-state>
<collect-formula><gate name="top"/></collect-formula><sequence name="S"/></initial-state></define-event-tree>
<define-fault-tree name="f">
<define-gate name="top"><or><gate name="g"/><event name="c"/><event name="h"/></or></define-gate>
<define-gate name="g"><atleast min="2"><event name="a"/><event name="b"/><event name="d"/></atleast></define-gate>
<define-gate name="mutex"><and><event name="a"/><event name="d"/></and></define-gate>
<define-house-event name="h"><constant value="false"/></define-house-event>
<define-basic-event name="a"><float value="0.1"/></define-basic-event>
<define-basic-event name="b"><float value="0.2"/></define-basic-event>
<define-basic-event name="c"><float value="0.3"/></define-basic-event>
<define-basic-event name="d"><float value="0.4"/></define-basic-event></define-fault-tree></opsa-mef>)";

}  // namespace

// An overlay means nothing alone, so it is applied to a small model, which is then solved.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  try {
    ftbdd::Model model;
    const ftbdd::Budget budget;
    ftbdd::load_buffer(model, kModel, "model", {}, budget);
    ftbdd::load_buffer(model, {data, data + size}, "input", {}, budget);
    ftbdd::Analysis(std::move(model), nullptr).run();
  } catch (const ftbdd::Error& error) {
    if (error.status() == FTBDD_ERROR_INTERNAL || !ftbdd::is_utf8(error.what())) std::abort();
  }
  return 0;
}
