import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, expect, it } from '@jest/globals';
import { temporaryFolder } from '@trunkline/testing';
import { compileSchema, parseExactJson, readJson, toXml } from '@trunkline/yang';
import fc from 'fast-check';
import { PEER_CACHE } from './peer-cache';
import { DocumentMaker } from './yang-documents';
import { askOurs, askYanglint } from './yang-oracle';

const SEED = Number(process.env.FUZZ_SEED ?? 13);
const STANDARD = join(PEER_CACHE, 'pyang/share/yang/modules');
const standard = readdirSync(STANDARD, { recursive: true })
  .filter((file) => file.endsWith('.yang'))
  .map((file) => ({ file, text: readFileSync(join(STANDARD, file), 'utf8') }));

// Left out, since libyang 2.1 departs from RFC 7950 there: subtraction in a character class, and leading zeros.
const MODULES = {
  base: `module base { yang-version 1.1; namespace "urn:base"; prefix b;
  import ietf-inet-types { prefix inet; } import ietf-yang-types { prefix yang; }
  identity medium; identity copper { base medium; } identity fibre { base medium; } identity single-mode { base fibre; }
  typedef level { type int8 { range "-5..5 | 100"; } default 1; }
  grouping limits { leaf low { type level { range "min..3"; } } leaf high { type level; must ". >= ../low"; }
    leaf note { type string; } }
  container net { presence on;
    leaf name { type string { length "1..4"; pattern '[a-pr-z]+\\d?'; pattern 'x.*' { modifier invert-match; } } mandatory true; }
    leaf big { type uint64 { range "1..max"; } }
    leaf ratio { type decimal64 { fraction-digits 2; range "-1.5..10"; } }
    leaf flags { type bits { bit up { position 4; } bit fast { position 1; } } }
    leaf blob { type binary { length "1..2"; } }
    leaf marker { type empty; }
    leaf host { type inet:host; }
    leaf mac { type yang:mac-address; }
    leaf mode { type enumeration { enum off; enum on { value 7; } } default off; }
    leaf either { type union { type int8; type boolean; type enumeration { enum none; } type leafref { path "../port/label"; } } }
    leaf-list labels { type string; max-elements 2; ordered-by user; }
    container range { uses limits { refine low { default 0; } } }
    container tuning { when "enum-value(../mode) = 7"; leaf step { type uint8; mandatory true; } }
    list port { key id; unique "label link/vlan"; min-elements 1; max-elements 3; ordered-by user;
      must "not(preceding-sibling::port[id > current()/id + 1])";
      leaf id { type uint8; } leaf label { type string; } leaf medium { type identityref { base medium; } }
      leaf colour { when "derived-from-or-self(../medium, 'b:fibre')"; type uint16; }
      container link { leaf vlan { type uint16; default 1; } } }
    leaf main { type leafref { path "../port/id"; } must "deref(.)/../label or not(bit-is-set(../flags, 'fast'))"; }
    leaf main-label { type leafref { path "../port[id = current()/../main]/label"; } }
    leaf loose { type leafref { path "/net/port/id"; require-instance false; } }
    leaf pointer { type instance-identifier; }
    choice power { mandatory true; leaf grid { type boolean; }
      case own { leaf panels { type uint8; mandatory true; } leaf battery { type uint8; must "count(../port) * 2 <= ."; } } } } }`,
  extra: `module extra { yang-version 1.1; namespace "urn:extra"; prefix e; import base { prefix b; }
  identity radio { base b:medium; }
  augment /b:net/b:port { when "b:medium = 'e:radio'"; leaf band { type uint8; mandatory true; } }
  deviation /b:net/b:range/b:note { deviate not-supported; }
  deviation /b:net/b:port/b:colour { deviate replace { type uint8; } } }`,
};

/** Mostly one of the values that suit the type, and now and then one that does not. */
const either = (good, bad = good) =>
  fc.oneof(
    { arbitrary: fc.constantFrom(...good), weight: 24 },
    { arbitrary: fc.constantFrom(...bad), weight: 1 },
  );
const maybe = (arbitrary, present = 1, absent = 2) =>
  fc.oneof({ arbitrary, weight: present }, { arbitrary: fc.constant(undefined), weight: absent });
const usually = (arbitrary) => maybe(arbitrary, 30, 1);
const rarely = (arbitrary) => maybe(arbitrary, 1, 12);

const port = fc.record({
  id: usually(either([1, 2, 3], [256, '1', -1])),
  label: maybe(either(['a', 'b', 'c']), 2, 1),
  medium: maybe(
    either(['base:copper', 'fibre', 'base:single-mode', 'extra:radio'], ['base:medium', 'radio']),
  ),
  colour: rarely(either([1, 255], [256])),
  'extra:band': maybe(either([5]), 1, 25),
  link: maybe(fc.record({ vlan: either([1, 2]) })),
});
const ports = fc.oneof(
  { arbitrary: fc.uniqueArray(port, { minLength: 1, maxLength: 2, selector: ({ id }) => id }), weight: 8 },
  { arbitrary: fc.array(port, { maxLength: 4 }), weight: 1 },
);
const power = either(
  [{ grid: true }, { grid: false }, { panels: 1 }, { panels: 2, battery: 3 }],
  [{}, { grid: 'true' }, { battery: 9 }, { grid: true, panels: 1 }],
);
const documents = fc
  .tuple(
    fc.record({
      name: usually(either(['abc', 'a1', 'ax'], ['', 'abcde', 'aqa', 'xa', 'A', 7])),
      big: maybe(either(['1', '18446744073709551615', '+9'], ['0', '18446744073709551616', 5, '1.0'])),
      ratio: maybe(either(['-1.5', '10', '0.10', '3.14'], ['-1.51', '0.123', 1, 'x', '1e1'])),
      flags: maybe(either(['', 'up', 'up fast'], ['slow', 'up up'])),
      blob: maybe(either(['AA==', 'AAA='], ['', 'AAAA', 'A', '!!!!'])),
      marker: maybe(either([[null]], [true, '', []])),
      host: maybe(either(['10.0.0.1', '2001:db8::1', 'example.test'], ['a b', ':::', '-x'])),
      mac: maybe(either(['00:11:22:aa:bb:cc'], ['00:11', '00-11-22-aa-bb-cc'])),
      mode: rarely(either(['on', 'off'], ['On', 7])),
      either: maybe(either([5, true, 'none', 'a'], [500, '5', 'z'])),
      labels: maybe(either([['b', 'a'], ['é<&']], [['a', 'a'], ['a', 'b', 'c'], 'a', [1]])),
      range: maybe(
        fc.record({
          low: maybe(either([-5, 0, 3], [4])),
          high: maybe(either([5, 100, -1], [6])),
          note: maybe(either(['n']), 1, 30),
        }),
      ),
      tuning: rarely(either([{ step: 1 }])),
      port: usually(ports),
      main: maybe(either([1, 2], ['1']), 1, 4),
      'main-label': rarely(either(['a', 'b'])),
      loose: maybe(either([1, 200], [300])),
      pointer: maybe(
        either(
          ['/base:net/name', "/base:net/port[id='1']", '/base:net/mode'],
          ['/base:net/port', 'name', '/base:no'],
        ),
        1,
        4,
      ),
      unknown: maybe(either([1]), 1, 60),
    }),
    power,
  )
  .map(([net, supply]) => JSON.stringify({ 'base:net': { ...net, ...supply } }));

const folder = temporaryFolder();
afterAll(() => rmSync(folder, { recursive: true }));

it('compiles all the IETF and IANA modules that pyang ships, without a flaw', () => {
  const { allModules, flaws } = compileSchema(standard);
  expect(allModules).toHaveLength(standard.filter(({ text }) => /^\s*module\s/m.test(text)).length);
  expect(allModules.length).toBeGreaterThan(50);
  expect(flaws).toEqual([]);
});

it('agrees with yanglint on which documents are valid, and on their canonical values', () => {
  const own = Object.entries(MODULES).map(([name, text]) => ({ file: join(folder, `${name}.yang`), text }));
  for (const { file, text } of own) writeFileSync(file, text);
  const schema = compileSchema([
    ...own,
    ...standard.filter(({ file }) => /ietf-(inet|yang)-types/.test(file)),
  ]);
  const counts = { valid: 0, invalid: 0 };
  const disagreements = [];
  const compare = (document) => {
    const [ours, theirs] = [
      askOurs(schema, document),
      askYanglint(
        folder,
        own.map(({ file }) => file),
        document,
      ),
    ];
    counts[theirs.refusal ? 'invalid' : 'valid']++;
    if (Boolean(ours.refusal) !== Boolean(theirs.refusal))
      disagreements.push([ours.refusal, theirs.refusal, document]);
    else if (!ours.refusal) expect(withoutEmpty(ours.data)).toEqual(withoutEmpty(theirs.data));
    return ours;
  };
  const withoutEmpty = (data) =>
    JSON.parse(JSON.stringify(data, (_, value) => (JSON.stringify(value) === '{}' ? undefined : value)));
  for (const document of fc.sample(documents, { seed: SEED, numRuns: 1000 })) {
    if (!compare(document).refusal) compare(toXml(readJson(schema.root, parseExactJson(document))));
  }
  expect(disagreements).toEqual([]);
  expect(Math.min(counts.valid, counts.invalid)).toBeGreaterThan(250);
});

it.each([
  'ietf-system ietf-netconf-acm iana-crypt-hash',
  'ietf-access-control-list ietf-packet-fields ietf-ethertypes ietf-interfaces iana-if-type ietf-ip',
  'ietf-snmp ietf-x509-cert-to-name ietf-netconf-acm',
  'ietf-nat ietf-vrrp ietf-ip ietf-interfaces iana-if-type',
  'ietf-lmap-control ietf-lmap-common ietf-alarms ietf-netconf-acm',
  'ietf-l3vpn-svc ietf-netconf-acm',
  'ietf-routing ietf-ipv4-unicast-routing ietf-interfaces iana-if-type',
  'ietf-key-chain ietf-netconf-acm ietf-hardware iana-hardware ietf-network ietf-network-topology',
])('agrees with yanglint on random documents for %s', (names) => {
  const named = (list) => standard.filter(({ file }) => list.split(' ').includes(basename(file, '.yang')));
  const submodules = standard.filter(({ text }) =>
    names.split(' ').includes(/belongs-to ([\w-]+)/.exec(text)?.[1]),
  );
  const schema = compileSchema([...named(`${names} ietf-inet-types ietf-yang-types`), ...submodules]);
  const files = ['-p', STANDARD, ...named(names).map(({ file }) => join(STANDARD, file))];
  // libyang also parses the XPath in NACM's paths, which only a description asks for.
  const tops = schema.root.body.filter(({ config, name }) => config && name !== 'nacm');
  const numbers = fc.sample(fc.noBias(fc.nat(9999)), { seed: SEED, numRuns: 100_003 });
  let drawn = 0;
  const maker = new DocumentMaker(() => numbers[drawn++ % numbers.length] / 10_000);
  const verdicts = Array.from({ length: 150 }, () => JSON.stringify(maker.document(tops))).map((document) => [
    askOurs(schema, document).refusal,
    askYanglint(folder, files, document).refusal,
    document,
  ]);
  expect(verdicts.filter(([ours, theirs]) => Boolean(ours) !== Boolean(theirs))).toEqual([]);
  expect(new Set(verdicts.map(([ours]) => Boolean(ours))).size).toBe(2);
});
