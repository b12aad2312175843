function [y, seconds] = dctsim_hil(port, x)
%DCTSIM_HIL Send vectors through the board of `dctsim hil --listen PORT`.
%   Y = DCTSIM_HIL(PORT, X) takes a vector in each column of X, and returns a result in each column
%   of Y, so that Y equals T*X. For a 2-D design, X holds blocks A side by side, and the columns of
%   Y are the rows of each T*A*T'. Results past 2^53 are rounded, since Y is double.
%   [Y, SECONDS] = DCTSIM_HIL(...) also gives the board's simulated time.
%   DCTSIM_HIL(PORT, 'stop') makes the server print its report and exit.
%   Octave needs its package instrument-control.

  HELLO = 1; VECTORS = 2; STOP = 3;
  if exist('OCTAVE_VERSION', 'builtin')
    pkg('load', 'instrument-control');
  end
  link = tcpclient('127.0.0.1', port, 'Timeout', 600);
  if ischar(x)
    assert(strcmp(x, 'stop'), 'dctsim_hil: the only command is ''stop''');
    ask(link, STOP, []);
    return
  end

  design = double(typecast(ask(link, HELLO, []), 'uint32'));
  inputs = design(1);
  outputs = design(2);
  block = design(5);
  columns_at_once = block * floor(design(7) / (8 * inputs * block));
  scale = 2 .^ -design(8:7 + outputs);
  if size(x, 1) ~= inputs || any(x(:) ~= round(x(:)))
    error('dctsim_hil: X must have %d rows of integers', inputs);
  end

  y = zeros(outputs, 0);
  seconds = 0;
  for first = 1:columns_at_once:size(x, 2)
    part = x(:, first:min(end, first + columns_at_once - 1));
    reply = ask(link, VECTORS, typecast(int64(part(:)'), 'uint8'));
    words = double(typecast(reply, 'int64'));
    seconds = words(1) * 1e-12;
    y = [y, diag(scale) * reshape(words(2:end), outputs, [])]; %#ok<AGROW>
  end
end

function reply = ask(link, type, body)
  VERSION = 1; ERROR = 255;
  header = [uint8('DCTS'), typecast(uint16([VERSION, type]), 'uint8'), ...
            typecast(uint32(numel(body)), 'uint8')];
  write(link, [header, uint8(body)]);
  header = receive(link, 12);
  reply = receive(link, double(typecast(header(9:12), 'uint32')));
  if typecast(header(7:8), 'uint16') == ERROR
    error('dctsim_hil: %s', char(reply));
  end
end

function bytes = receive(link, count)
  bytes = zeros(1, 0, 'uint8');
  while numel(bytes) < count
    more = read(link, count - numel(bytes), 'uint8');
    if isempty(more)
      error('dctsim_hil: the server did not answer');
    end
    bytes = [bytes, uint8(more(:)')]; %#ok<AGROW>
  end
end
