% Who descends from whom
:- dynamic parent/2.
parent(zoë, bob).   % the eldest
parent(bob, 'Cy Jr').
age(bob, 40).
motto(bob, "carpe diem").

ancestor(X, Y) :- parent(X, Y).
ancestor(X, Z) :- parent(X, Y), ancestor(Y, Z).
childless(X) :- parent(_, X), \+ parent(X, _).
adult(X) :- age(X, N), N >= 18.

?- ancestor(zoë, Who).
