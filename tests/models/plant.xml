<?xml version="1.0" encoding="UTF-8"?>
<!--
  A small reactor loses off-site power. Feedwater, injection and recirculation all draw on the same
  two diesels, so the branches are not independent, and a success says something about the rest.
  The figures are illustrative: they describe no real plant.
-->
<opsa-mef name="plant">
  <label>Loss of off-site power at a small reactor</label>

  <define-initiating-event name="LOOP" event-tree="loop-response">
    <label>Loss of off-site power</label>
    <parameter name="loop-frequency"/>
  </define-initiating-event>

  <define-event-tree name="loop-response">
    <label>Response to a loss of off-site power</label>
    <define-functional-event name="trip">
      <label>Reactor trip</label>
    </define-functional-event>
    <define-functional-event name="feedwater">
      <label>Auxiliary feedwater</label>
    </define-functional-event>
    <define-functional-event name="injection">
      <label>Feed and bleed</label>
    </define-functional-event>
    <define-functional-event name="recirculation">
      <label>Sump recirculation</label>
    </define-functional-event>
    <define-sequence name="S1"><label>Cooled by the steam generators</label></define-sequence>
    <define-sequence name="S2"><label>Cooled by feed and bleed</label></define-sequence>
    <define-sequence name="S3"><label>Recirculation is lost</label></define-sequence>
    <define-sequence name="S4"><label>No way to remove heat</label></define-sequence>
    <define-sequence name="S5"><label>The reactor does not trip</label></define-sequence>
    <initial-state>
      <fork functional-event="trip">
        <path state="success">
          <collect-formula><not><gate name="trip-fails"/></not></collect-formula>
          <fork functional-event="feedwater">
            <path state="success">
              <collect-formula><not><gate name="feedwater-fails"/></not></collect-formula>
              <sequence name="S1"/>
            </path>
            <path state="failure">
              <collect-formula><gate name="feedwater-fails"/></collect-formula>
              <fork functional-event="injection">
                <path state="success">
                  <collect-formula><not><gate name="injection-fails"/></not></collect-formula>
                  <fork functional-event="recirculation">
                    <path state="success">
                      <collect-formula><not><gate name="recirculation-fails"/></not></collect-formula>
                      <sequence name="S2"/>
                    </path>
                    <path state="failure">
                      <collect-formula><gate name="recirculation-fails"/></collect-formula>
                      <sequence name="S3"/>
                    </path>
                  </fork>
                </path>
                <path state="failure">
                  <collect-formula><gate name="injection-fails"/></collect-formula>
                  <sequence name="S4"/>
                </path>
              </fork>
            </path>
          </fork>
        </path>
        <path state="failure">
          <collect-formula><gate name="trip-fails"/></collect-formula>
          <sequence name="S5"/>
        </path>
      </fork>
    </initial-state>
  </define-event-tree>

  <define-consequence name="late-damage">
    <label>Core damage after many hours</label>
    <initiating-event name="LOOP"/>
    <sequence name="S3"/>
  </define-consequence>
  <define-consequence name="early-damage">
    <label>Core damage within hours</label>
    <initiating-event name="LOOP"/>
    <sequence name="S4"/>
  </define-consequence>
  <define-consequence name="power-excursion">
    <label>Core damage at power</label>
    <initiating-event name="LOOP"/>
    <sequence name="S5"/>
  </define-consequence>
  <define-consequence-group name="core-damage">
    <label>Core damage of any kind</label>
    <consequence name="late-damage"/>
    <consequence name="early-damage"/>
    <consequence name="power-excursion"/>
  </define-consequence-group>

  <define-fault-tree name="safety-functions">
    <define-gate name="trip-fails">
      <label>The rods do not drop</label>
      <or>
        <basic-event name="rods"/>
        <gate name="breakers"/>
      </or>
    </define-gate>
    <define-gate name="breakers">
      <label>Both trip breakers stay closed</label>
      <and>
        <basic-event name="breaker-a"/>
        <basic-event name="breaker-b"/>
      </and>
    </define-gate>
    <define-gate name="feedwater-fails">
      <label>No auxiliary feedwater</label>
      <and>
        <basic-event name="turbine-pump"/>
        <gate name="motor-feed"/>
      </and>
    </define-gate>
    <define-gate name="motor-feed">
      <label>No flow from the motor pump</label>
      <or>
        <basic-event name="motor-pump"/>
        <gate name="power-a"/>
      </or>
    </define-gate>
    <define-gate name="injection-fails">
      <label>No feed and bleed</label>
      <or>
        <basic-event name="operator-bleed"/>
        <gate name="no-injection"/>
      </or>
    </define-gate>
    <define-gate name="no-injection">
      <label>No flow from either injection train</label>
      <and>
        <gate name="injection-a"/>
        <gate name="injection-b"/>
      </and>
    </define-gate>
    <define-gate name="injection-a">
      <label>Injection train A fails</label>
      <or>
        <basic-event name="injection-pump-a"/>
        <gate name="power-a"/>
      </or>
    </define-gate>
    <define-gate name="injection-b">
      <label>Injection train B fails</label>
      <or>
        <basic-event name="injection-pump-b"/>
        <gate name="power-b"/>
      </or>
    </define-gate>
    <define-gate name="recirculation-fails">
      <label>No recirculation</label>
      <or>
        <basic-event name="sump"/>
        <gate name="no-suction"/>
      </or>
    </define-gate>
    <define-gate name="no-suction">
      <label>Neither sump line opens</label>
      <and>
        <gate name="suction-a"/>
        <gate name="suction-b"/>
      </and>
    </define-gate>
    <define-gate name="suction-a">
      <label>Sump line A stays closed</label>
      <or>
        <basic-event name="sump-valve-a"/>
        <gate name="power-a"/>
      </or>
    </define-gate>
    <define-gate name="suction-b">
      <label>Sump line B stays closed</label>
      <or>
        <basic-event name="sump-valve-b"/>
        <gate name="power-b"/>
      </or>
    </define-gate>
  </define-fault-tree>

  <define-fault-tree name="emergency-power">
    <define-gate name="power-a">
      <label>No power on bus A</label>
      <or>
        <basic-event name="diesel-a"/>
        <basic-event name="service-water"/>
      </or>
    </define-gate>
    <define-gate name="power-b">
      <label>No power on bus B</label>
      <or>
        <basic-event name="diesel-b"/>
        <basic-event name="service-water"/>
      </or>
    </define-gate>
  </define-fault-tree>

  <model-data>
    <define-basic-event name="rods">
      <label>Control rods jam</label>
      <lognormal-deviate>
        <float value="1e-6"/>
        <float value="10"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-basic-event>
    <define-basic-event name="breaker-a">
      <label>Trip breaker A stays closed</label>
      <float value="1.5e-3"/>
    </define-basic-event>
    <define-basic-event name="breaker-b">
      <label>Trip breaker B stays closed</label>
      <float value="1.5e-3"/>
    </define-basic-event>
    <define-basic-event name="turbine-pump">
      <label>Turbine-driven feed pump fails</label>
      <lognormal-deviate>
        <float value="4e-2"/>
        <float value="3"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-basic-event>
    <define-basic-event name="motor-pump">
      <label>Motor-driven feed pump fails</label>
      <float value="5e-3"/>
    </define-basic-event>
    <define-basic-event name="operator-bleed">
      <label>Operators do not start feed and bleed</label>
      <lognormal-deviate>
        <float value="2e-2"/>
        <float value="5"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-basic-event>
    <define-basic-event name="injection-pump-a">
      <label>Injection pump A fails</label>
      <float value="4e-3"/>
    </define-basic-event>
    <define-basic-event name="injection-pump-b">
      <label>Injection pump B fails</label>
      <float value="4e-3"/>
    </define-basic-event>
    <define-basic-event name="sump">
      <label>Sump screen is blocked</label>
      <float value="2e-3"/>
    </define-basic-event>
    <define-basic-event name="sump-valve-a">
      <label>Sump valve A does not open</label>
      <float value="3e-3"/>
    </define-basic-event>
    <define-basic-event name="sump-valve-b">
      <label>Sump valve B does not open</label>
      <float value="3e-3"/>
    </define-basic-event>
    <define-basic-event name="diesel-a">
      <label>Diesel generator A fails</label>
      <parameter name="diesel-probability"/>
    </define-basic-event>
    <define-basic-event name="diesel-b">
      <label>Diesel generator B fails</label>
      <parameter name="diesel-probability"/>
    </define-basic-event>
    <define-basic-event name="service-water">
      <label>No service water to cool the diesels</label>
      <float value="3e-4"/>
    </define-basic-event>

    <define-parameter name="diesel-probability">
      <label>Diesel fails to start or to run for a day</label>
      <lognormal-deviate>
        <float value="6e-2"/>
        <float value="3"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
    <define-parameter name="loop-frequency">
      <label>Losses of off-site power a year</label>
      <lognormal-deviate>
        <float value="3e-2"/>
        <float value="3"/>
        <float value="0.95"/>
      </lognormal-deviate>
    </define-parameter>
  </model-data>
</opsa-mef>
