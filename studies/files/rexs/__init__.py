"""REXS, the exchange format of gearbox programs."""
