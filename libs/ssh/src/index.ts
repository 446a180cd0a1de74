export { connectSsh, type SshLogin, SshRefusal } from './connect';
