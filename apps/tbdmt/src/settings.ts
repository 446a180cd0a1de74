import { Injectable } from '@nestjs/common';
import { Environment, SettingError } from '@trunkline/runtime';

export const ANCHORS_SETTING = 'TRUNKLINE_TBDMT_ANCHORS';

export interface AnchorName {
  dataspace: string;
  anchor: string;
}

@Injectable()
export class TbdmtSettings {
  readonly dataspace: string;
  /** By model. */
  readonly anchors = new Map<string, AnchorName>();

  constructor(environment: Environment) {
    this.dataspace = environment.text('TRUNKLINE_TBDMT_DATASPACE') ?? 'E2EDemo';
    for (const entry of environment.list(ANCHORS_SETTING)) {
      const [, model, dataspace = this.dataspace, anchor] =
        /^([^=]+)=(?:([^=/]+)\/)?([^=/]+)$/.exec(entry) ?? [];
      if (!model || !anchor)
        throw new SettingError(
          ANCHORS_SETTING,
          `takes model=anchor or model=dataspace/anchor, not "${entry}"`,
        );
      this.anchors.set(model, { dataspace, anchor });
    }
  }
}
