<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0">
  <renderer-v2 type="categorizedSymbol" attr="unserved_reason">
    <categories>
      <category value="no_rate" label="No drainage rate" symbol="0" render="true" />
      <category value="thin_aquifer" label="Aquifer too thin" symbol="1" render="true" />
      <category value="river" label="A river holds the level" symbol="2" render="true" />
      <category value="excluded" label="No site near enough" symbol="3" render="true" />
      <category value="existing_wells" label="An existing well would pass max_drawdown_m" symbol="4" render="true" />
      <category value="limits" label="Limits on rate and drawdown" symbol="5" render="true" />
      <category value="time_limit" label="Out of time" symbol="6" render="true" />
      <category value="recharge" label="The wells take all the recharge that they may" symbol="7" render="true" />
      <category value="inflow" label="Too much pumping for so little land" symbol="8" render="true" />
      <category value="" label="No value" symbol="blank" render="true" />
    </categories>
    <symbols>
      <symbol name="0" type="fill" alpha="1">
        <layer enabled="1" class="SimpleFill">
          <Option type="Map">
            <Option value="185,185,185,255" type="QString" name="color" />
            <Option value="solid" type="QString" name="style" />
            <Option value="92,92,92,255" type="QString" name="outline_color" />
            <Option value="0.12" type="QString" name="outline_width" />
          </Option>
        </layer>
      </symbol>
      <symbol name="1" type="fill" alpha="1">
        <layer enabled="1" class="SimpleFill">
          <Option type="Map">
            <Option value="138,95,43,255" type="QString" name="color" />
            <Option value="solid" type="QString" name="style" />
            <Option value="92,92,92,255" type="QString" name="outline_color" />
            <Option value="0.12" type="QString" name="outline_width" />
          </Option>
        </layer>
      </symbol>
      <symbol name="2" type="fill" alpha="1">
        <layer enabled="1" class="SimpleFill">
          <Option type="Map">
            <Option value="10,155,209,255" type="QString" name="color" />
            <Option value="solid" type="QString" name="style" />
            <Option value="92,92,92,255" type="QString" name="outline_color" />
            <Option value="0.12" type="QString" name="outline_width" />
          </Option>
        </layer>
      </symbol>
      <symbol name="3" type="fill" alpha="1">
        <layer enabled="1" class="SimpleFill">
          <Option type="Map">
            <Option value="247,197,72,255" type="QString" name="color" />
            <Option value="solid" type="QString" name="style" />
            <Option value="92,92,92,255" type="QString" name="outline_color" />
            <Option value="0.12" type="QString" name="outline_width" />
          </Option>
        </layer>
      </symbol>
      <symbol name="4" type="fill" alpha="1">
        <layer enabled="1" class="SimpleFill">
          <Option type="Map">
            <Option value="230,133,58,255" type="QString" name="color" />
            <Option value="solid" type="QString" name="style" />
            <Option value="92,92,92,255" type="QString" name="outline_color" />
            <Option value="0.12" type="QString" name="outline_width" />
          </Option>
        </layer>
      </symbol>
      <symbol name="5" type="fill" alpha="1">
        <layer enabled="1" class="SimpleFill">
          <Option type="Map">
            <Option value="196,40,28,255" type="QString" name="color" />
            <Option value="solid" type="QString" name="style" />
            <Option value="92,92,92,255" type="QString" name="outline_color" />
            <Option value="0.12" type="QString" name="outline_width" />
          </Option>
        </layer>
      </symbol>
      <symbol name="6" type="fill" alpha="1">
        <layer enabled="1" class="SimpleFill">
          <Option type="Map">
            <Option value="68,68,68,255" type="QString" name="color" />
            <Option value="solid" type="QString" name="style" />
            <Option value="92,92,92,255" type="QString" name="outline_color" />
            <Option value="0.12" type="QString" name="outline_width" />
          </Option>
        </layer>
      </symbol>
      <symbol name="7" type="fill" alpha="1">
        <layer enabled="1" class="SimpleFill">
          <Option type="Map">
            <Option value="122,59,156,255" type="QString" name="color" />
            <Option value="solid" type="QString" name="style" />
            <Option value="92,92,92,255" type="QString" name="outline_color" />
            <Option value="0.12" type="QString" name="outline_width" />
          </Option>
        </layer>
      </symbol>
      <symbol name="8" type="fill" alpha="1">
        <layer enabled="1" class="SimpleFill">
          <Option type="Map">
            <Option value="217,111,168,255" type="QString" name="color" />
            <Option value="solid" type="QString" name="style" />
            <Option value="92,92,92,255" type="QString" name="outline_color" />
            <Option value="0.12" type="QString" name="outline_width" />
          </Option>
        </layer>
      </symbol>
      <symbol name="blank" type="fill" alpha="1">
        <layer enabled="1" class="SimpleFill">
          <Option type="Map">
            <Option value="228,226,220,255" type="QString" name="color" />
            <Option value="solid" type="QString" name="style" />
            <Option value="92,92,92,255" type="QString" name="outline_color" />
            <Option value="0.12" type="QString" name="outline_width" />
          </Option>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <aliases>
    <alias field="unserved_reason" index="1" name="Why wells do not serve it" />
    <alias field="area_ha" index="2" name="Area (ha)" />
    <alias field="note" index="3" name="Note" />
  </aliases>
  <fieldConfiguration>
    <field name="unserved_reason">
      <editWidget type="ValueMap">
        <config>
          <Option type="Map">
            <Option type="List" name="map">
              <Option type="Map">
                <Option value="no_rate" type="QString" name="No drainage rate" />
              </Option>
              <Option type="Map">
                <Option value="thin_aquifer" type="QString" name="Aquifer too thin" />
              </Option>
              <Option type="Map">
                <Option value="river" type="QString" name="A river holds the level" />
              </Option>
              <Option type="Map">
                <Option value="excluded" type="QString" name="No site near enough" />
              </Option>
              <Option type="Map">
                <Option value="existing_wells" type="QString" name="An existing well would pass max_drawdown_m" />
              </Option>
              <Option type="Map">
                <Option value="limits" type="QString" name="Limits on rate and drawdown" />
              </Option>
              <Option type="Map">
                <Option value="time_limit" type="QString" name="Out of time" />
              </Option>
              <Option type="Map">
                <Option value="recharge" type="QString" name="The wells take all the recharge that they may" />
              </Option>
              <Option type="Map">
                <Option value="inflow" type="QString" name="Too much pumping for so little land" />
              </Option>
            </Option>
          </Option>
        </config>
      </editWidget>
    </field>
    <field name="area_ha">
      <editWidget type="Range">
        <config>
          <Option type="Map">
            <Option value="2" type="int" name="Precision" />
            <Option value="true" type="bool" name="AllowNull" />
          </Option>
        </config>
      </editWidget>
    </field>
  </fieldConfiguration>
  <previewExpression>"unserved_reason"</previewExpression>
</qgis>
