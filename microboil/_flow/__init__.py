"""The local state of a flow, and the registries of the methods that take one."""

from .flow import Flow as Flow  # version 0.1 pickled it under this module's name
