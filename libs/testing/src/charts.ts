import { writeTgz } from '@trunkline/archive';
import { ASLCM } from '@trunkline/contracts';
import { type Fields, freePort } from '@trunkline/runtime';
import type { Answer, Api } from './api';
import { accepted } from './orders';
import { until } from './until';

export const AS_INSTANCES = `${ASLCM}/as_instances`;
export const CLUSTERS = `${ASLCM}/clusterconfigs`;

type Files = Record<string, string>;

export const packFiles = (files: Files, folder = 'upload'): Promise<Buffer> =>
  writeTgz(
    Object.entries(files).map(([path, content]) => [path, Buffer.from(content)] as const),
    folder,
  );

const POD = 'restartPolicy: Never, containers: [{name: main, image: "{{ . }}"}]';

/** A Deployment, a Service and a ConfigMap named after the release, without the usual labels. Values add a Job, a hook or a test. */
export function webChart(name = 'web', more: Files = {}): Files {
  const job = (suffix: string, annotations = ''): string =>
    `{apiVersion: batch/v1, kind: Job, metadata: {name: {{ $.Release.Name }}-${suffix}, annotations: {${annotations}}}, spec: {template: {spec: {${POD}}}}}`;
  return {
    'Chart.yaml': `apiVersion: v2\nname: ${name}\nversion: 1.0.0\n`,
    'values.yaml': `replicas: 1
image: web
greeting: hello
service: {type: ClusterIP, port: 80, loadBalancerIP: "", externalIPs: []}
podAnnotations: {}
job: ""
hook: {image: "", event: pre-install}
test: ""
`,
    'templates/objects.yaml': `apiVersion: apps/v1
kind: Deployment
metadata: {name: {{ .Release.Name }}}
spec:
  replicas: {{ .Values.replicas }}
  selector: {matchLabels: {app: {{ .Release.Name }}}}
  template:
    metadata: {labels: {app: {{ .Release.Name }}}, annotations: {{ toJson .Values.podAnnotations }}}
    spec: {containers: [{name: main, image: {{ required "an image is needed" .Values.image }}}]}
---
apiVersion: v1
kind: Service
metadata: {name: {{ .Release.Name }}}
spec:
  type: {{ .Values.service.type }}
  loadBalancerIP: {{ quote .Values.service.loadBalancerIP }}
  externalIPs: {{ toJson .Values.service.externalIPs }}
  ports: [{port: {{ .Values.service.port }}}]
---
apiVersion: v1
kind: ConfigMap
metadata: {name: {{ .Release.Name }}}
data: {greeting: {{ quote .Values.greeting }}, values: {{ toJson .Values | quote }}}
`,
    'templates/job.yaml': `{{ with .Values.job }}# A Job\n${job('job')}{{ end }}`,
    'templates/hook.yaml': `{{ with .Values.hook.image }}# A hook\n${job('hook', 'helm.sh/hook: "{{ $.Values.hook.event }}"')}{{ end }}`,
    'templates/test.yaml': `{{ with .Values.test }}# A test
{apiVersion: v1, kind: Pod, metadata: {name: {{ $.Release.Name }}-test, annotations: {helm.sh/hook: test}}, spec: {${POD}}}{{ end }}`,
    ...more,
  };
}

/** The files of an ASD package with one item for each chart, in that order. `properties` is YAML in flow style. */
export function asdPackage(
  id: string,
  charts: Record<string, Files>,
  properties = '',
  parameters: string[] = [],
): Files {
  const artifacts = Object.keys(charts).map(
    (name, index) =>
      `${name}: {file: ${name}, properties: {itemId: ${index + 1}, deployment_order: ${index + 1}, lifecycle_parameters: ${JSON.stringify(parameters)}}}`,
  );
  const files = Object.entries(charts).flatMap(([name, chart]) =>
    Object.entries(chart).map(([path, content]): [string, string] => [`${name}/${path}`, content]),
  );
  return {
    ...Object.fromEntries(files),
    'asd.yaml': `tosca_definitions_version: tosca_simple_yaml_1_2
topology_template:
  node_templates:
    app:
      type: tosca.nodes.asd
      properties: {descriptor_id: ${id}, application_name: ${id}, application_version: "1", provider: Acme, ${properties}}
      artifacts: {${artifacts.join(', ')}}
`,
  };
}

/** Resolves to the operation that an answer of CNFM points to, once it has come to rest. */
export function operationEnd(api: Api, answer: Answer | string): Promise<Fields> {
  if (typeof answer !== 'string') accepted(answer);
  const { pathname } = new URL(typeof answer === 'string' ? answer : (answer.headers.get('location') ?? ''));
  return until(async () => {
    const operation = accepted(await api.get(pathname));
    return !String(operation.operationState).match(/ING/) && operation;
  });
}

/** A definition in k8splugin with this chart. Resolves to its path. */
export async function defineBundle(
  api: Api,
  name: string,
  chart: Files | Buffer,
  version = 'v1',
): Promise<string> {
  const path = `/v1/rb/definition/${name}/${version}`;
  accepted(await api.post('/v1/rb/definition', { 'rb-name': name, 'rb-version': version }));
  accepted(await api.post(`${path}/content`, Buffer.isBuffer(chart) ? chart : await packFiles(chart)));
  return path;
}

/** The kubeconfig of a cluster "lab" on a port where nothing listens. */
export async function unusedKubeconfig(user = 'token: t'): Promise<string> {
  return `contexts: [{name: lab, context: {cluster: c, user: u}}]
clusters: [{name: c, cluster: {server: "https://127.0.0.1:${await freePort()}"}}]
users: [{name: u, user: {${user}}}]
`;
}
