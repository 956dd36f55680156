% Saves Octave's files of tests/readers/saved in this folder.
X = [1 0 2 0; 0 3 0 0; 4 0 0 5; 0 6 7 0; 2 2 0 0; 0 0 9 1];
y = [1.5; -2; 0.25; 4; 0; -3];
S = sparse(X);
save -v6 octave-6.mat X y S

Problem = struct("name", "example", "A", S, "aux", struct("b", y));
narrow = single(X);
whole = int8(-X);
truth = X > 0;
pattern = S > 0;
nothing = sparse(2, 3);
complex = X * 1i;
cube = ones(2, 3, 4);
cells = {X};
save -v7 octave-7.mat X y S Problem narrow whole truth pattern nothing complex cube cells
save -v7 one.mat X

% Octave overstates the length of such text.
letters = ["ab"; "cd"];
beside = {letters, X};
save -v6 letters-6.mat letters beside
save -v7 letters-7.mat letters beside
