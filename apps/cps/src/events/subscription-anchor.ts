import { Injectable } from '@nestjs/common';
import { DomainError, Lifecycle } from '@trunkline/runtime';
import { type Anchor, Anchors } from '../admin/anchors';
import { Dataspaces } from '../admin/dataspaces';
import { HIDDEN_PREFIX } from '../admin/names';
import { SchemaSets } from '../admin/schema-sets';

export const SUBSCRIPTIONS = { dataspace: `${HIDDEN_PREFIX}admin`, name: 'subscriptions' };

const MODEL = `
module cps-notification-subscriptions {
  namespace "org:onap:cps";
  prefix cps-notification-subscriptions;
  grouping named { leaf name { type string; } }
  container dataspaces {
    list dataspace {
      key name;
      uses named;
      leaf topic { type string; }
      leaf-list subscriptionIds { type string; }
      container anchors {
        list anchor {
          key name;
          uses named;
          container xpaths { list xpath { key path; leaf path { type string; } } }
        }
      }
    }
  }
}`;

export function unlessItExists(error: unknown): void {
  if (!(error instanceof DomainError && error.kind === 'conflict')) throw error;
}

/** Subscriptions are addressed by xpath, so they are kept as data, in an anchor of their own. */
@Injectable()
export class SubscriptionAnchor {
  anchor!: Anchor;

  constructor(lifecycle: Lifecycle, dataspaces: Dataspaces, schemaSets: SchemaSets, anchors: Anchors) {
    const { dataspace, name } = SUBSCRIPTIONS;
    const create = async (): Promise<Anchor> => {
      await dataspaces.create(dataspace).catch(unlessItExists);
      await dataspaces.configure(dataspace, { history: false });
      await schemaSets.create(dataspace, name, [{ file: name, text: MODEL }]).catch(unlessItExists);
      await anchors.create(SUBSCRIPTIONS, name).catch(unlessItExists);
      return anchors.get(SUBSCRIPTIONS);
    };
    lifecycle.addSetup(async () => (this.anchor = await anchors.get(SUBSCRIPTIONS).catch(create)));
  }
}
