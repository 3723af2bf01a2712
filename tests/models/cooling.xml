<?xml version="1.0" encoding="UTF-8"?>
<!--
  A standby cooling system. Either of two pump trains can carry the load, and two of the three
  tower fans must turn. Each train has its own bus, fed by the grid or by its own diesel.
  The figures are illustrative: they describe no real plant.
-->
<opsa-mef name="cooling">
  <label>Two-train standby cooling system</label>

  <define-fault-tree name="cooling-system">
    <define-gate name="no-cooling">
      <label>Loss of cooling on demand</label>
      <or>
        <gate name="no-flow"/>
        <gate name="no-heat-sink"/>
        <basic-event name="tank-leak"/>
      </or>
    </define-gate>
    <define-gate name="no-flow">
      <label>No flow from either train</label>
      <and>
        <gate name="train-a"/>
        <gate name="train-b"/>
      </and>
    </define-gate>
    <define-gate name="no-heat-sink">
      <label>Two of three tower fans are out</label>
      <atleast min="2">
        <basic-event name="fan-1"/>
        <basic-event name="fan-2"/>
        <basic-event name="fan-3"/>
      </atleast>
    </define-gate>
    <define-gate name="train-a">
      <label>Train A delivers no flow</label>
      <or>
        <basic-event name="pump-a-start"/>
        <basic-event name="pump-a-run"/>
        <basic-event name="valve-a"/>
        <gate name="power-a"/>
      </or>
    </define-gate>
    <define-gate name="train-b">
      <label>Train B delivers no flow</label>
      <or>
        <basic-event name="pump-b-start"/>
        <basic-event name="pump-b-run"/>
        <basic-event name="valve-b"/>
        <gate name="power-b"/>
      </or>
    </define-gate>
    <define-gate name="power-a">
      <label>No power to pump A</label>
      <or>
        <basic-event name="bus-a"/>
        <gate name="supply-a"/>
      </or>
    </define-gate>
    <define-gate name="supply-a">
      <label>No supply to bus A</label>
      <and>
        <basic-event name="grid"/>
        <basic-event name="diesel-a"/>
      </and>
    </define-gate>
    <define-gate name="power-b">
      <label>No power to pump B</label>
      <or>
        <basic-event name="bus-b"/>
        <gate name="supply-b"/>
      </or>
    </define-gate>
    <define-gate name="supply-b">
      <label>No supply to bus B</label>
      <and>
        <basic-event name="grid"/>
        <basic-event name="diesel-b"/>
      </and>
    </define-gate>
  </define-fault-tree>

  <define-CCF-group name="pump-start" model="beta-factor">
    <label>Pump fails to start</label>
    <members>
      <basic-event name="pump-a-start"/>
      <basic-event name="pump-b-start"/>
    </members>
    <distribution><parameter name="pump-start-probability"/></distribution>
    <factor level="2"><float value="0.05"/></factor>
  </define-CCF-group>

  <model-data>
    <define-basic-event name="pump-a-run">
      <label>Pump A stops while running</label>
      <exponential><parameter name="pump-rate"/><parameter name="run-time"/></exponential>
    </define-basic-event>
    <define-basic-event name="pump-b-run">
      <label>Pump B stops while running</label>
      <exponential><parameter name="pump-rate"/><parameter name="run-time"/></exponential>
    </define-basic-event>
    <define-basic-event name="valve-a">
      <label>Discharge valve A is stuck closed</label>
      <exponential><parameter name="valve-rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="valve-b">
      <label>Discharge valve B is stuck closed</label>
      <exponential><parameter name="valve-rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="bus-a">
      <label>Fault on bus A</label>
      <GLM>
        <float value="0"/>
        <parameter name="bus-rate"/>
        <float value="0.125"/>
        <system-mission-time/>
      </GLM>
    </define-basic-event>
    <define-basic-event name="bus-b">
      <label>Fault on bus B</label>
      <GLM>
        <float value="0"/>
        <parameter name="bus-rate"/>
        <float value="0.125"/>
        <system-mission-time/>
      </GLM>
    </define-basic-event>
    <define-basic-event name="diesel-a">
      <label>Diesel generator A does not start</label>
      <parameter name="diesel-start-probability"/>
    </define-basic-event>
    <define-basic-event name="diesel-b">
      <label>Diesel generator B does not start</label>
      <parameter name="diesel-start-probability"/>
    </define-basic-event>
    <define-basic-event name="grid">
      <label>Off-site power is lost</label>
      <GLM>
        <float value="0"/>
        <parameter name="grid-rate"/>
        <float value="0.05"/>
        <system-mission-time/>
      </GLM>
    </define-basic-event>
    <define-basic-event name="fan-1">
      <label>Tower fan 1 is under repair</label>
      <GLM>
        <float value="0"/>
        <parameter name="fan-rate"/>
        <float value="0.01"/>
        <system-mission-time/>
      </GLM>
    </define-basic-event>
    <define-basic-event name="fan-2">
      <label>Tower fan 2 is under repair</label>
      <GLM>
        <float value="0"/>
        <parameter name="fan-rate"/>
        <float value="0.01"/>
        <system-mission-time/>
      </GLM>
    </define-basic-event>
    <define-basic-event name="fan-3">
      <label>Tower fan 3 is under repair</label>
      <GLM>
        <float value="0"/>
        <parameter name="fan-rate"/>
        <float value="0.01"/>
        <system-mission-time/>
      </GLM>
    </define-basic-event>
    <define-basic-event name="tank-leak">
      <label>Surge tank has leaked empty</label>
      <exponential><parameter name="leak-rate"/><system-mission-time/></exponential>
    </define-basic-event>

    <define-parameter name="run-time" unit="hours">
      <label>How long the pumps must run</label>
      <float value="24"/>
    </define-parameter>
    <define-parameter name="pump-start-probability">
      <label>Pump fails to start, per demand</label>
      <lognormal-deviate>
        <float value="3e-3"/>
        <float value="3"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="diesel-start-probability">
      <label>Diesel fails to start, per demand</label>
      <lognormal-deviate>
        <float value="2.5e-2"/>
        <float value="3"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="pump-rate" unit="hours-1">
      <label>Pump stops while running</label>
      <lognormal-deviate>
        <float value="1e-4"/>
        <float value="5"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="valve-rate" unit="hours-1">
      <label>Valve sticks, unnoticed</label>
      <lognormal-deviate>
        <float value="1e-6"/>
        <float value="3"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="bus-rate" unit="hours-1">
      <label>Bus fault</label>
      <lognormal-deviate>
        <float value="5e-6"/>
        <float value="5"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="grid-rate" unit="hours-1">
      <label>Loss of off-site power</label>
      <lognormal-deviate>
        <float value="1e-4"/>
        <float value="3"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="fan-rate" unit="hours-1">
      <label>Fan breaks down</label>
      <lognormal-deviate>
        <float value="5e-5"/>
        <float value="3"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="leak-rate" unit="hours-1">
      <label>Tank leaks, unnoticed</label>
      <lognormal-deviate>
        <float value="2e-9"/>
        <float value="10"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
  </model-data>
</opsa-mef>
