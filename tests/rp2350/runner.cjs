// A Pico 2 in rp2350js: `node runner.cjs FIRMWARE.uf2 LITTLEFS.img`.
//
// Each line on stdin is a JSON request, {send, ns}: type `send` at the console, then run for `ns`.
// Each reply is a line too, {now, received, edges}, where an edge is [time in ns, pin, level], and
// a null level means that the pin is not driven. Console bytes are in hex.

const { readFileSync } = require("node:fs");
const { createInterface } = require("node:readline");
const { GPIOPinState, RP2350, USBCDC, conditionPassed } = require("rp2350js");

const CLOCK_HZ = 150e6;
const CYCLE_NS = 1e9 / CLOCK_HZ;
const LITTLEFS_START = 0x100000;
const LEVELS = { [GPIOPinState.Low]: 0, [GPIOPinState.High]: 1 };
// SIO's registers, by the numbers that the GPIO coprocessor has for them.
const GPIO_BANKS = { 0: 0x10, 4: 0x30 }; // level, and output enable
const [PUT, SET, CLEAR, TOGGLE] = [0x00, 0x08, 0x10, 0x18];
const GPIO_OPERATIONS = [PUT, TOGGLE, SET, CLEAR];
const PUT_ONE_PIN = 4;

const [firmware, littlefs] = process.argv.slice(2);
const mcu = new RP2350({ coreArch: "arm", loadFirmware: firmware });
const { clock } = mcu;
const core = mcu.armCore0;
const { regs } = core;
mcu.clkSys = mcu.clkPeri = CLOCK_HZ;
mcu.flash.set(readFileSync(littlefs), LITTLEFS_START);
mcu.logger = { debug() {}, info() {}, warn() {}, error: console.error };

const unsent = [];
const received = [];
const edges = [];
const usb = new USBCDC(mcu.usbCtrl);
usb.onSerialData = (bytes) => received.push(...bytes);
for (const gpio of mcu.gpio) {
  gpio.addListener((state) => edges.push([clock.nanos, gpio.index, LEVELS[state] ?? null]));
}

// ADR.W counts from the PC rounded down to a word, and rp2350js leaves the rounding out. That sends
// a jump table astray, such as the one in `open()` on MicroPython 1.25.
function alignAdr(pc, second) {
  if (!(second & 0x8000)) regs.r[(second >> 8) & 15] -= pc & 2;
}

// rp2350js ignores an MCRR to the GPIO coprocessor, which is how `machine.Pin` drives a pin.
function writeGpio(first, second) {
  const [operation, bank] = [(second >> 4) & 15, GPIO_BANKS[second & 15]];
  const [low, high] = [regs.r[second >> 12], regs.r[first & 15]];
  if (!bank || operation > PUT_ONE_PIN) throw new Error(`unknown MCRR ${second.toString(16)}`);
  if (operation < PUT_ONE_PIN) mcu.sio.writeUint32(bank + GPIO_OPERATIONS[operation], low, 0);
  else if (low < 32) mcu.sio.writeUint32(bank + (high ? SET : CLEAR), 1 << low, 0);
}

function executeInstruction() {
  const { pc, itState } = regs;
  const first = mcu.readUint16(pc);
  core.executeInstruction();
  const isAdr = (first & 0xfbff) === 0xf20f || (first & 0xfbff) === 0xf2af;
  if (!isAdr && (first & 0xfff0) !== 0xec40) return;
  // An interrupt, or an IT block, may have kept the instruction from running.
  if (regs.pc !== pc + 4 || (itState && !conditionPassed(regs, itState >> 4))) return;
  const second = mcu.readUint16(pc + 2);
  if (isAdr) alignAdr(pc, second);
  else if (!(second & 0xf00)) writeGpio(first, second);
}

// PIO's edges fall on exact cycles. So does one instruction of the first core, whatever it is:
// rp2350js only estimates their costs, and a fast core is the hard case for bit-banged pulses.
function run(ns) {
  const end = clock.nanos + ns;
  const [pio0, pio1, pio2] = mcu.pio;
  while (clock.nanos < end) {
    executeInstruction();
    pio0.step();
    pio1.step();
    pio2.step();
    clock.tick(CYCLE_NS);
  }
}

createInterface({ input: process.stdin }).on("line", (line) => {
  const { send, ns } = JSON.parse(line);
  unsent.push(...Buffer.from(send, "hex"));
  while (usb.initialized && unsent.length && !usb.txFIFO.full) usb.sendSerialByte(unsent.shift());
  run(ns);
  const hex = Buffer.from(received.splice(0)).toString("hex");
  console.log(JSON.stringify({ now: clock.nanos, received: hex, edges: edges.splice(0) }));
});
