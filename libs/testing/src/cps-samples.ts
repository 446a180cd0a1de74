export const SITE_MODEL = `module sites {
  yang-version 1.1;
  namespace "urn:trunkline:sites";
  prefix s;
  leaf owner { type string; }
  list region { key code; leaf code { type string; } }
  container site {
    leaf name { type string; }
    container power { choice source { leaf grid { type string; } container solar { leaf panels { type uint8; } } } }
    list rack {
      key id;
      ordered-by user;
      leaf id { type string; }
      leaf height { type uint8 { range "1..48"; } }
      leaf serial { type uint64; }
      leaf-list tags { type string; }
      leaf spare { type leafref { path "../../rack/id"; } }
      container door { leaf locked { type boolean; } container door { leaf locked { type boolean; } } }
      list port { key "slot name"; leaf slot { type uint8; } leaf name { type string; } leaf speed { type uint32; } }
    }
    list log { config false; leaf line { type string; } }
    anydata notes;
  }
}`;

export const SITE = {
  name: 'north',
  power: { grid: 'east' },
  rack: [
    {
      id: 'b',
      height: 42,
      tags: ['warm', 'loud'],
      door: { locked: true },
      port: [
        { slot: 1, name: 'eth0', speed: 10 },
        { slot: 1, name: 'eth1', speed: 100 },
      ],
    },
    { id: 'a', height: 24, port: [{ slot: 2, name: 'eth0', speed: 100 }] },
  ],
};
