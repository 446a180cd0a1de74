import { BooleanField, IntegerField, TextField } from '@trunkline/runtime';

/** A Salt master, reached over SSH. */
export class SaltServer {
  @TextField({ required: true, maxLength: 255 }) host!: string;
  @IntegerField({ min: 1 }) port?: number;
  @TextField({ required: true }) user!: string;
  @TextField() password?: string;
  @TextField({ maxLength: 20_000 }) privateKey?: string;
  @TextField({
    description: 'SHA256:..., as ssh-keygen -l prints it. Without it, the first one seen is pinned',
  })
  hostKey?: string;
  @TextField({ description: 'By default salt' }) program?: string;
  @TextField({ description: "Salt's configuration folder, if it is not /etc/salt" }) configFolder?: string;
  @TextField({ description: 'By default /srv/salt' }) stateFolder?: string;
}

/** What an LCM action does to a type of VNF. */
export class ActionMapping {
  @TextField({ required: true }) server!: string;
  @TextField({ required: true }) slsName!: string;
  @TextField({ description: "Salt's target. By default the minion that is named like the VNF" })
  nodeList?: string;
  @IntegerField({ min: 1, description: 'In seconds' }) timeout?: number;
  @BooleanField() withRetry?: boolean;
}
