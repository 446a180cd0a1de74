import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where `install.sh` puts the peers. */
export const PEER_CACHE = process.env.TRUNKLINE_PEER_CACHE ?? join(homedir(), '.cache/trunkline-peers');
