function paper_experiment(port, design)
%PAPER_EXPERIMENT Send 10,000 random vectors to the board, and compare the results with T*x.
%   First start `dctsim hil --listen 5000`, and then call PAPER_EXPERIMENT(5000).
%   For `--design pruned-mrdct`, call PAPER_EXPERIMENT(5000, 'pruned-mrdct').

  if nargin < 2
    design = 'pruned-lodct';
  end
  switch design
    case 'pruned-lodct'
      T = [1  1    1    1  1  1    1    1
           1  1    1    0  0 -1   -1   -1
           1  0.5 -0.5 -1 -1 -0.5  0.5  1
           1  0   -1   -1  1  1    0   -1];
    case 'pruned-mrdct'
      T = [1  1  1  1  1  1  1  1
           1  0  0  0  0  0  0 -1
           1  0  0 -1 -1  0  0  1
           0  0 -1  0  0  1  0  0
           1 -1 -1  1  1 -1 -1  1
           0 -1  0  0  0  0  1  0];
    otherwise
      error('paper_experiment: the design is pruned-lodct or pruned-mrdct');
  end

  x = randi([-128, 127], 8, 10000);
  [y, seconds] = dctsim_hil(port, x);
  if size(y, 1) ~= size(T, 1)
    error('paper_experiment: the board does not hold %s', design);
  end
  mismatches = nnz(y ~= T * x);
  fprintf('%s: %d vectors, %d mismatches; the board''s time is %.3f ms\n', ...
          design, size(x, 2), mismatches, 1000 * seconds);
  if mismatches > 0
    error('paper_experiment: the board differs from T*x');
  end
end
