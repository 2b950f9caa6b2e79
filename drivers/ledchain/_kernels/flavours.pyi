"""Has the type checker hold each flavour of each kernel to its protocol."""

from ledchain._kernels import protocols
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
from ledchain._kernels.portable import packets as portable_packets
from ledchain._kernels.portable import planes as portable_planes
from ledchain._kernels.portable import shapes as portable_shapes
from ledchain._kernels.portable import spectrum as portable_spectrum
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
from ledchain._kernels.ulab import spectrum as ulab_spectrum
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
from ledchain._kernels.viper import packets as viper_packets
from ledchain._kernels.viper import planes as viper_planes
from ledchain._kernels.viper import shapes as viper_shapes
from ledchain._kernels.viper import spectrum as viper_spectrum
from ledchain._kernels.viper import wire as viper_wire

bits: list[protocols.Bits] = [portable_bits, thumb_bits, viper_bits]
canvas: list[protocols.Canvas] = [portable_canvas, viper_canvas]
fields: list[protocols.Fields] = [portable_fields, ulab_fields, viper_fields]
frames: list[protocols.Frames] = [portable_frames, ulab_frames, viper_frames]
gather: list[protocols.Gather] = [portable_gather, ulab_gather, viper_gather]
levels: list[protocols.Levels] = [portable_levels, thumb_levels, ulab_levels, viper_levels]
masks: list[protocols.Masks] = [portable_masks, viper_masks]
mixing: list[protocols.Mixing] = [portable_mixing, ulab_mixing, viper_mixing]
moves: list[protocols.Moves] = [portable_moves, ulab_moves, viper_moves]
packed: list[protocols.Packed] = [portable_packed, viper_packed]
packets: list[protocols.Packets] = [portable_packets, viper_packets]
planes: list[protocols.Planes] = [portable_planes, thumb_planes, ulab_planes, viper_planes]
shapes: list[protocols.Shapes] = [portable_shapes, viper_shapes]
spectrum: list[protocols.Spectra] = [portable_spectrum, ulab_spectrum, viper_spectrum]
wire: list[protocols.Wire] = [portable_wire, thumb_wire, ulab_wire, viper_wire]
