import { type Environment, SERVICE_HEADER } from '@trunkline/runtime';
import { RestClient, type RestOptions } from './rest-client';

/** Where the other apps are: at `TRUNKLINE_<APP>_URL`, or else in this process. */
export class Peers {
  constructor(
    private readonly environment: Environment,
    private readonly local: { url: string; apps: string[] },
    private readonly serviceCredential: string,
  ) {}

  runsHere(app: string): boolean {
    return this.local.apps.includes(app);
  }

  /** Whether the app runs here or has a URL. */
  has(app: string): boolean {
    return this.runsHere(app) || this.configuredUrl(app) !== undefined;
  }

  urlOf(app: string): URL {
    return this.configuredUrl(app) ?? new URL(this.local.url);
  }

  client(app: string, options: Omit<RestOptions, 'url'>): RestClient {
    const url = this.urlOf(app);
    // A peer with credentials of its own is somebody else's, and does not get ours.
    const credential: Record<string, string> = url.username
      ? {}
      : { [SERVICE_HEADER]: this.serviceCredential };
    const client = { ...options, url, headers: { ...options.headers, ...credential } };
    return new RestClient(this.has(app) ? client : { ...client, absent: `${settingFor(app)} is not set` });
  }

  /** For a system that is never one of our apps. */
  foreignClient(system: string, options: Omit<RestOptions, 'url'>): RestClient {
    return new RestClient({ ...options, url: this.urlOf(system) });
  }

  private configuredUrl(app: string): URL | undefined {
    return this.environment.url(settingFor(app));
  }
}

const settingFor = (app: string): string => `TRUNKLINE_${app.toUpperCase().replaceAll('-', '_')}_URL`;
