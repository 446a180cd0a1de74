/** The shape of upstream's OpenROADM test device: 86 nodes, of which 28 are degrees with two entries each. */
export const NODES_PER_DEVICE = 86;

export const MODEL = `module bench {
  yang-version 1.1;
  namespace "urn:trunkline:bench";
  prefix b;
  container devices {
    list device {
      key device-id;
      leaf device-id { type string { length "7..30"; pattern "[a-zA-Z][a-zA-Z0-9-]{5,28}[a-zA-Z0-9]"; } }
      leaf ne-state { type enumeration { enum inservice; enum outofservice; } }
      leaf commissioned { type string { pattern '\\d{4}-\\d{2}-\\d{2}T[\\d:.]+(Z|[+-]\\d{2}:\\d{2})'; } }
      leaf status { type string; }
      container roadm {
        list degree {
          key degree-number;
          leaf degree-number { type uint16; }
          leaf max-wavelengths { type uint16; }
          list circuit-packs { key index; leaf index { type uint32; } }
          list connection-ports { key index; leaf index { type uint32; } }
        }
      }
    }
  }
  container shelf { list book { key title; leaf title { type string; } } }
}`;

export const deviceId = (number: number): string => `C201-7-1A-${number}`;

const numbers = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);

/** One degree of each device has a number of wavelengths that no other has. */
export const devices = (count: number, status = 'success'): object => ({
  devices: {
    device: numbers(count).map((number) => ({
      'device-id': deviceId(number),
      'ne-state': 'inservice',
      commissioned: '2026-11-06T14:12:23.260487-06:00',
      status,
      roadm: {
        degree: numbers(28).map((degree) => ({
          'degree-number': degree,
          'max-wavelengths': degree === 7 ? 1000 + number : 128,
          'circuit-packs': [{ index: 1 }],
          'connection-ports': [{ index: 1 }],
        })),
      },
    })),
  },
});

export const books = (count: number): object => ({
  book: numbers(count).map((number) => ({ title: `Book ${number}` })),
});
