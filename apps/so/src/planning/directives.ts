import type { Verb } from './blocks';
import type { Kind, Step } from './plan';

const STATUSES: Record<string, string> = {
  precreated: 'Pre',
  inventoried: 'Inv',
  assigned: 'Asg',
  deactivated: 'Asg',
  created: 'Cre',
  active: 'Act',
  pending: 'p',
  pendingcreate: 'pC',
  pendingdelete: 'pD',
  pendingactivation: 'pA',
  configure: 'Cfg',
  configassigned: 'Cfg',
  configured: 'Dep',
  configdeployed: 'Dep',
};

/** For each block: the statuses in which it runs, and those in which its work is already done. */
const DIRECTIVES: Record<Kind, Partial<Record<Verb, [run: string, skip: string]>>> = {
  service: {
    Assign: ['Pre Inv', 'Asg Cre Act pD'],
    Activate: ['Asg Cre pD', 'Act'],
    Deactivate: ['Act', 'Inv Asg Cre pD'],
    Unassign: ['Inv Asg Cre pD', 'Pre'],
  },
  vnf: {
    Assign: ['Pre Inv Cre', 'Asg Act pD'],
    Create: ['Asg pD', 'Cre Act'],
    Activate: ['Asg Cre pD Dep', 'Act'],
    Upgrade: ['Act', '-'],
    HealthCheck: ['Act', '-'],
    Deactivate: ['Act', 'Inv Asg Cre pD Dep Cfg'],
    Delete: ['Asg Cre pD Dep Cfg', 'Inv'],
    Unassign: ['Inv Asg Cre pD Dep Cfg', 'Pre'],
  },
  volumeGroup: {
    Assign: ['Pre', 'Asg Cre Act p'],
    Create: ['Asg p', 'Cre Act'],
    Activate: ['Cre', 'Act'],
    Deactivate: ['Act', 'Asg Cre p'],
    Delete: ['Asg Cre', 'p'],
    Unassign: ['Asg p', 'Pre'],
  },
  vfModule: {
    Assign: ['Pre Inv pC', 'Asg Cre Act pD pA'],
    Create: ['Asg pD', 'Cre Act pA'],
    Activate: ['Cre', 'Act pA'],
    Upgrade: ['Act', '-'],
    HealthCheck: ['Act', '-'],
    Deactivate: ['Act', 'Inv Asg Cre pC pD pA'],
    Delete: ['Asg Cre', 'Inv pC pD pA'],
    Unassign: ['Inv Asg pC pD pA', 'Pre'],
  },
  network: {
    Assign: ['Pre Inv', 'Asg Cre Act pC pD'],
    Create: ['Asg pC pD', 'Cre Act'],
    Activate: ['Cre', 'Act'],
    Deactivate: ['Act', 'Inv Asg Cre pC pD'],
    Delete: ['Asg Cre', 'Inv pC pD'],
    Unassign: ['Inv Asg pC pD', 'Pre'],
  },
};

export function directiveFor(kind: Kind, verb: Verb, status: string): Step['directive'] {
  const code = STATUSES[status.toLowerCase().replace(/[^a-z]/g, '')] ?? '';
  const [run, skip] = (DIRECTIVES[kind][verb] ?? []).map((codes) => codes.split(' ').includes(code));
  if (run) return 'run';
  if (skip) return 'skip';
  const type = kind.replace(/[A-Z]/, '_$&').toUpperCase();
  return {
    refusal: `Orchestration Status Validation failed. ResourceType=(${type}), TargetAction=(${verb.toUpperCase()}), OrchestrationStatus=(${status.toUpperCase()})`,
  };
}
