<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" classificationMin="0" classificationMax="6">
      <rastershader>
        <colorrampshader colorRampType="DISCRETE" classificationMode="1" clip="0" minimumValue="0" maximumValue="6">
          <item value="0" color="#0b2e63" label="&lt; 0" alpha="255" />
          <item value="0.5" color="#1f5fa8" label="0 – 0.5" alpha="255" />
          <item value="1" color="#5fa2d5" label="0.5 – 1" alpha="255" />
          <item value="1.5" color="#bfe0ee" label="1 – 1.5" alpha="255" />
          <item value="2" color="#f4ecd2" label="1.5 – 2" alpha="255" />
          <item value="3" color="#e0c48f" label="2 – 3" alpha="255" />
          <item value="5" color="#bf9455" label="3 – 5" alpha="255" />
          <item value="inf" color="#8a5f2b" label="≥ 5" alpha="255" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>
