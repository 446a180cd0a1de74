const RPCS = `
  action-status activate-n-e-sw attach-volume audit check-lock config-backup config-backup-delete config-export
  config-modify config-restore config-scale-in config-scale-out configure detach-volume distribute-traffic
  distribute-traffic-check download-n-e-sw evacuate get-config health-check license-management live-upgrade lock migrate
  post-evacuate post-migrate post-rebuild pre-configure pre-evacuate pre-migrate pre-rebuild provisioning query
  quiesce-traffic reboot rebuild restart resume-traffic rollback snapshot software-upload start start-application
  start-traffic status-traffic stop stop-application stop-traffic sync terminate test unlock upgrade-backout
  upgrade-backup upgrade-post-check upgrade-pre-check upgrade-software`
  .trim()
  .split(/\s+/);

const bare = (name: string): string => name.replaceAll('-', '').toLowerCase();

/** `HealthCheck` and `health-check` are one action. */
export const rpcNamed = (name: string): string | undefined => RPCS.find((rpc) => bare(rpc) === bare(name));
