"""From R, G, B bytes to a canvas, in viper."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr8, ptr32, uint


@micropython.viper
def unpack(canvas: ptr32, data: ptr8, count: int, size: int):
    count = int(data) + count * size  # the end, in a variable that has a register
    if size == 4:
        while count - int(data):
            canvas[0] = ((data[3] << 8 | data[0]) << 8 | data[1]) << 8 | data[2]
            canvas = ptr32(uint(canvas) + 4)
            data = ptr8(uint(data) + 4)
    while count - int(data):
        canvas[0] = (data[0] << 8 | data[1]) << 8 | data[2]
        canvas = ptr32(uint(canvas) + 4)
        data = ptr8(uint(data) + 3)
