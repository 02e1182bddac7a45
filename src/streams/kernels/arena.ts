/** Memory for things that last only as long as one block batch, handed out again for the next. */
export class Arena {
  private memory: Buffer = Buffer.alloc(0);
  private used = 0;

  allocate(size: number): Buffer {
    if (this.used + size > this.memory.length) {
      this.memory = Buffer.allocUnsafeSlow(Math.ceil(1.25 * (this.memory.length + size)));
      this.used = 0;
    }
    this.used += size;
    return this.memory.subarray(this.used - size, this.used);
  }

  reset(): void {
    this.used = 0;
  }
}
