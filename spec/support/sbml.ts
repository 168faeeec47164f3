const FBC = 'http://www.sbml.org/sbml/level3/version1/fbc/version';

/** Food comes in, two units of it make 1.5 of a part, and that is used up; `spill` wastes food. */
export const cellSbml = (version = 2) => `<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"
  xmlns:fbc="${FBC}${version}" fbc:required="false">
<model id="cell">
<listOfSpecies>
  <species id="outside" boundaryCondition="true"/>
  <species id="food" boundaryCondition="false"/>
  <species id="part" boundaryCondition="false"/>
</listOfSpecies>
<listOfReactions>
  <reaction id="eat" reversible="true" fbc:lowerFluxBound="least" fbc:upperFluxBound="most">
    <listOfReactants><speciesReference species="outside" stoichiometry="1"/></listOfReactants>
    <listOfProducts><speciesReference species="food" stoichiometry="1"/></listOfProducts>
  </reaction>
  <reaction id="build" reversible="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="endless">
    <listOfReactants><speciesReference id="need" species="food" stoichiometry="2"/></listOfReactants>
    <listOfProducts><speciesReference species="part" stoichiometry="1.5"/></listOfProducts>
  </reaction>
  <reaction id="grow" reversible="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="endless">
    <listOfReactants><speciesReference species="part" stoichiometry="1"/></listOfReactants>
  </reaction>
  <reaction id="spill" reversible="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="endless">
    <listOfReactants><speciesReference species="food" stoichiometry="1"/></listOfReactants>
  </reaction>
</listOfReactions>
<listOfParameters>
  <parameter id="least" value="-INF"/>
  <parameter id="zero" value="0"/>
  <parameter id="most" value="1.01e1"/>
  <parameter id="endless" value="INF"/>
</listOfParameters>
<fbc:listOfObjectives fbc:activeObjective="growth">
  <fbc:objective fbc:id="thrift" fbc:type="minimize">
    <fbc:listOfFluxObjectives><fbc:fluxObjective fbc:reaction="eat" fbc:coefficient="1"/></fbc:listOfFluxObjectives>
  </fbc:objective>
  <fbc:objective fbc:id="growth" fbc:type="maximize">
    <fbc:listOfFluxObjectives><fbc:fluxObjective fbc:reaction="grow" fbc:coefficient="2"/></fbc:listOfFluxObjectives>
  </fbc:objective>
</fbc:listOfObjectives>
</model>
</sbml>
`;
