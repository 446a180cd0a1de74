import { describe, expect, it } from '@jest/globals';
import { checkPermitted, readKubeconfig, writeKubeconfig } from './kubeconfig';

const text = (user = 'token: t', cluster = 'server: "https://127.0.0.1:6443/"') => `current-context: b
contexts: [{name: a, context: {cluster: a, user: a}}, {name: b, context: {cluster: b, user: b, namespace: edge}}]
clusters: [{name: a, cluster: {server: "127.0.0.1:1"}}, {name: b, cluster: {${cluster}}}]
users: [{name: a, user: {token: other, exec: {command: x}}}, {name: b, user: {${user}}}]
`;
const read = (...parts) => readKubeconfig(Buffer.from(text(...parts)));

describe('a kubeconfig', () => {
  it('is cut down to one context, in any encoding', () => {
    const connection = readKubeconfig(Buffer.from(`\ufeff${text().replaceAll('\n', '\r\n')}`, 'utf16le'));
    expect(connection).toMatchObject({
      namespace: 'edge',
      cluster: { server: 'https://127.0.0.1:6443' },
      user: { token: 't' },
    });
    expect(writeKubeconfig(connection)).not.toMatch(/other|exec/);
    expect(readKubeconfig(Buffer.from(writeKubeconfig(connection)))).toEqual(connection);
    expect(readKubeconfig(Buffer.from(text()), 'a').cluster.server).toBe('https://127.0.0.1:1');
  });

  it.each([
    [['token: REDACTED'], '--raw'],
    [['client-key-data: DATA+OMITTED'], '--raw'],
    [['client-key-data: abc'], 'not a PEM file'],
    [['auth-provider: {name: gcp, config: {cmd-path: x}}'], 'auth-provider'],
    [['', 'server: "ftp://127.0.0.1"'], 'needs a server'],
    [['['], 'not valid YAML'],
  ])('with %j is refused', (parts, cause) => expect(() => read(...parts)).toThrow(cause));

  it.each([
    ['exec: {command: x}', 'exec', 'files'],
    ['tokenFile: token', 'files', 'exec'],
    ['client-key: key.pem', 'files', 'exec'],
  ])('with %s needs the permission %s', (user, needed, other) => {
    expect(() => checkPermitted(read(user), [other])).toThrow(`add ${needed} to TRUNKLINE_KUBECONFIG_ALLOW`);
    expect(() => checkPermitted(read(user), [needed])).not.toThrow();
  });

  it('loses the fields that only the client library would act on', () => {
    expect(read('token-file: token, token: t').user).toEqual({ token: 't' });
  });
});
