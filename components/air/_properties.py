"""Air as the equations take it where it is in no circuit."""

AIR_CP = 1006.0  # J/(kg K), dry
AIR_DENSITY = 1.2  # kg/m3, at room temperature
VAPOUR_CP = 1860.0  # J/(kg K)
LATENT = 2.501e6  # J/kg of water, at 0 °C
