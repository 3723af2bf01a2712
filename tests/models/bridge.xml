<?xml version="1.0"?>
<!-- The bridge of five like components: no module splits it, so it needs an ordering plugin.
     It fails with probability 2q^2 + 2q^3 - 5q^4 + 2q^5, and has four minimal cut sets. -->
<opsa-mef>
  <define-fault-tree name="bridge">
    <define-gate name="no-path">
      <and>
        <or><event name="a"/><event name="d"/></or>
        <or><event name="b"/><event name="e"/></or>
        <or><event name="a"/><event name="c"/><event name="e"/></or>
        <or><event name="b"/><event name="c"/><event name="d"/></or>
      </and>
    </define-gate>
    <define-basic-event name="a"><float value="0.1"/></define-basic-event>
    <define-basic-event name="b"><float value="0.1"/></define-basic-event>
    <define-basic-event name="c"><float value="0.1"/></define-basic-event>
    <define-basic-event name="d"><float value="0.1"/></define-basic-event>
    <define-basic-event name="e"><float value="0.1"/></define-basic-event>
  </define-fault-tree>
</opsa-mef>
