"""Heat's API and engine in one process, so that they can talk without a message broker."""
from heat.cmd import all as heat  # First, because it patches the standard library for eventlet.

from heat.cmd import api
from heat.engine import service
from heat.rpc import api as rpc
from oslo_config import cfg
from oslo_log import log

log.register_options(cfg.CONF)
cfg.CONF(project="heat")
log.setup(cfg.CONF, "heat")
heat.config.set_config_defaults()
heat.messaging.setup()

service.EngineService(cfg.CONF.host, rpc.ENGINE_TOPIC).start()
api.launch_api(setup_logging=False).wait()
