import { TerminalOutput } from '../../src/terminal/output';

function outputOn(isTTY: boolean, variables: NodeJS.ProcessEnv = {}) {
  const written: string[] = [];
  const stream: any = { isTTY, write: (text: string) => written.push(text) };
  return {
    written,
    output: new TerminalOutput({ cwd: '.', variables, stdin: stream, stdout: stream, stderr: stream }),
  };
}

describe('TerminalOutput', () => {
  it.each([
    [true, {}, '\x1b[32mDone\x1b[39m\n'],
    [true, { NO_COLOR: '1' }, 'Done\n'],
    [true, { TERM: 'dumb' }, 'Done\n'],
    [false, {}, 'Done\n'],
    [false, { FORCE_COLOR: '1' }, '\x1b[32mDone\x1b[39m\n'],
  ])('with a terminal %s and %j writes %j', (isTTY, variables, expected) => {
    const { output, written } = outputOn(isTTY, variables);
    output.success('Done');
    expect(written).toEqual([expected]);
  });

  it('shows progress on a terminal, and clears it even after a failure', async () => {
    const { output, written } = outputOn(true);

    await expect(output.progress('Packing', () => Promise.reject(new Error('No')))).rejects.toThrow('No');
    expect(written[0]).toContain('Packing');
    expect(written.at(-1)).toBe('\r\x1b[2K');
  });

  it('shows progress as one plain line elsewhere', async () => {
    const { output, written } = outputOn(false);

    expect(await output.progress('Packing', async () => 7)).toBe(7);
    expect(written).toEqual(['Packing...\n']);
  });
});
