import type { AgentOptions } from 'node:https';
import type { LookupFunction } from 'node:net';
import type { Cluster, KubeConfig } from '@kubernetes/client-node';
import { asText, type UrlGuard } from '@trunkline/runtime';
import { Agent, type Dispatcher } from 'undici';
import { type Connection, embedFiles, writeKubeconfig } from './kubeconfig';

export interface Login {
  dispatcher: Dispatcher;
  headers: Record<string, string>;
}

/** Turns a kubeconfig into connections and headers. The client library is large, so it is loaded only now. */
export async function logIn(connection: Connection, guard: UrlGuard): Promise<Login> {
  await guard.check(connection.cluster.server);
  const proxy = URL.parse(asText(connection.cluster['proxy-url']) ?? '');
  if (proxy) await guard.addressesOf(proxy.hostname);

  const library = await import('@kubernetes/client-node');
  const lookup: LookupFunction = (host, _options, done) => {
    guard.addressesOf(host).then(
      (addresses) => done(null, addresses),
      (error: unknown) => done(error as Error, []),
    );
  };
  const direct = { lookup, autoSelectFamily: true, allowH2: false, timeout: 10_000 };

  class GuardedConfig extends library.KubeConfig {
    override createDispatcherOptions(
      cluster: Cluster | null,
      tls: AgentOptions,
    ): ReturnType<KubeConfig['createDispatcherOptions']> {
      // The library refuses plain HTTP, which kubectl takes, unless this flag is set. It means nothing else here.
      const options = super.createDispatcherOptions(cluster && { ...cluster, skipTLSVerify: true }, tls);
      if (options.type !== 'agent' && options.type !== 'none') return options;
      return { type: 'agent', connect: { ...('connect' in options && options.connect), ...direct } };
    }
  }
  const config = new GuardedConfig();
  config.loadFromString(writeKubeconfig(await embedFiles(connection, '.')));
  const request = new library.RequestContext(connection.cluster.server, library.HttpMethod.GET);
  await config.applySecurityAuthentication(request);
  return {
    dispatcher: request.getDispatcher() ?? new Agent({ connect: direct }),
    headers: request.getHeaders(),
  };
}
