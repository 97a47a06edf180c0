// For sibling packages. No promise to users, but released siblings must keep working.
export type { Ledger, Member } from '../node/cluster/key-table.ts';
export type { ClusterLink } from '../node/cluster/link.ts';
export { ClusterStore } from '../node/cluster/store.ts';
export { SharedSetting, type Stored, type Timestamped } from '../node/store/shared-setting.ts';
