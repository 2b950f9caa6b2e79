"""Has the type checker hold each flavour of each kernel to its protocol."""

from ledchain import _kernels
from ledchain._kernels.portable import bits as portable_bits
from ledchain._kernels.portable import canvas as portable_canvas
from ledchain._kernels.portable import fields as portable_fields
from ledchain._kernels.portable import frames as portable_frames
from ledchain._kernels.portable import gather as portable_gather
from ledchain._kernels.portable import levels as portable_levels
from ledchain._kernels.portable import masks as portable_masks
from ledchain._kernels.portable import mixing as portable_mixing
from ledchain._kernels.portable import moves as portable_moves
from ledchain._kernels.portable import packed as portable_packed
from ledchain._kernels.portable import planes as portable_planes
from ledchain._kernels.portable import shapes as portable_shapes
from ledchain._kernels.portable import wire as portable_wire
from ledchain._kernels.thumb import bits as thumb_bits
from ledchain._kernels.thumb import levels as thumb_levels
from ledchain._kernels.thumb import planes as thumb_planes
from ledchain._kernels.thumb import wire as thumb_wire
from ledchain._kernels.ulab import fields as ulab_fields
from ledchain._kernels.ulab import frames as ulab_frames
from ledchain._kernels.ulab import gather as ulab_gather
from ledchain._kernels.ulab import levels as ulab_levels
from ledchain._kernels.ulab import mixing as ulab_mixing
from ledchain._kernels.ulab import moves as ulab_moves
from ledchain._kernels.ulab import planes as ulab_planes
from ledchain._kernels.ulab import wire as ulab_wire
from ledchain._kernels.viper import bits as viper_bits
from ledchain._kernels.viper import canvas as viper_canvas
from ledchain._kernels.viper import fields as viper_fields
from ledchain._kernels.viper import frames as viper_frames
from ledchain._kernels.viper import gather as viper_gather
from ledchain._kernels.viper import levels as viper_levels
from ledchain._kernels.viper import masks as viper_masks
from ledchain._kernels.viper import mixing as viper_mixing
from ledchain._kernels.viper import moves as viper_moves
from ledchain._kernels.viper import packed as viper_packed
from ledchain._kernels.viper import planes as viper_planes
from ledchain._kernels.viper import shapes as viper_shapes
from ledchain._kernels.viper import wire as viper_wire

bits: list[_kernels.Bits] = [portable_bits, thumb_bits, viper_bits]
canvas: list[_kernels.Canvas] = [portable_canvas, viper_canvas]
fields: list[_kernels.Fields] = [portable_fields, ulab_fields, viper_fields]
frames: list[_kernels.Frames] = [portable_frames, ulab_frames, viper_frames]
gather: list[_kernels.Gather] = [portable_gather, ulab_gather, viper_gather]
levels: list[_kernels.Levels] = [portable_levels, thumb_levels, ulab_levels, viper_levels]
masks: list[_kernels.Masks] = [portable_masks, viper_masks]
mixing: list[_kernels.Mixing] = [portable_mixing, ulab_mixing, viper_mixing]
moves: list[_kernels.Moves] = [portable_moves, ulab_moves, viper_moves]
packed: list[_kernels.Packed] = [portable_packed, viper_packed]
planes: list[_kernels.Planes] = [portable_planes, thumb_planes, ulab_planes, viper_planes]
shapes: list[_kernels.Shapes] = [portable_shapes, viper_shapes]
wire: list[_kernels.Wire] = [portable_wire, thumb_wire, ulab_wire, viper_wire]
