from ._assessment import parity as parity
from ._assessment import residuals as residuals
from ._assessment import trends as trends
from ._flow_map import flow_map as flow_map
from ._style import COLOURS as COLOURS
from ._style import panels as panels
from ._style import style as style
from ._style import subplots as subplots
