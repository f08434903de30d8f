// The fixed text of an exported module: what comes before its rules, and what comes after.

/** `module` is an atom. */
export function chrPreamble(module: string): string {
  return `:- encoding(utf8).

% A constraint solver for SWI-Prolog, written by: circuit rules --format chr
%
%   post(Goal)       Goal, a relation below with its arguments, must hold.
%                    Unless Prolog has a predicate of that name, Goal alone will do.
%   Xs :: Values     A variable, or each of a list, has one of these values.
%   X ## Value       X does not have this value.
%   dom(X, Values)   These are the values that X may still have.
%   labeling(Xs)     Tries every value of every variable, on backtracking.

:- module(${module},
          [post/1, (::)/2, (##)/2, dom/2, labeling/1, op(700, xfx, ::), op(700, xfx, ##)]).
:- use_module(library(apply)).
:- use_module(library(chr)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- chr_option(debug, off).
:- chr_option(optimize, off).
:- dynamic listed/3, row/1.
:- discontiguous listed/3, relation/3, row/1.

% revise(Goal) tries Goal's rules once, and is gone. It is called whenever a domain in Goal shrinks.
:- chr_constraint revise/1.
`;
}

/** `attribute` is an atom. It names a module of its own, since CHR takes the attribute hooks of the one it is in. */
export function chrRuntime(attribute: string): string {
  return String.raw`
% Constraints

post(Goal) :-
    must_be(callable, Goal),
    (   relation(Goal, _, Domains)
    ->  Goal =.. [_|Args],
        maplist(narrow, Args, Domains),
        Posted = posted(Goal, idle),
        term_variables(Args, Xs),
        maplist(watch(Posted), Xs),
        wake(Posted)
    ;   functor(Goal, Name, Arity),
        existence_error(relation, Name/Arity)
    ).

watch(Posted, X) :-
    get_attr(X, ${attribute}, Values-Watchers),
    put_attr(X, ${attribute}, Values-[Posted|Watchers]).

% A constraint that is woken while it runs does not start again inside itself, but runs once more.
wake(Posted) :-
    (   arg(2, Posted, idle)
    ->  run(Posted)
    ;   setarg(2, Posted, woken)
    ).

run(Posted) :-
    setarg(2, Posted, running),
    arg(1, Posted, Goal),
    revise(Goal),
    fire_listed(Goal),
    consult_rows(Goal),
    (   arg(2, Posted, woken)
    ->  run(Posted)
    ;   setarg(2, Posted, idle)
    ).

fire_listed(Goal) :-
    findall(Number, listed(Number, Goal, _), Numbers),
    maplist(fire_listed(Goal), Numbers).

fire_listed(Goal, Number) :-
    once(listed(Number, Goal, Body)),
    call(Body).

% Rules cannot see that two columns hold one variable, and rules with bounded
% premises may pass a tuple that is no row. In those cases the table decides.
consult_rows(Goal) :-
    term_variables(Goal, Xs),
    Goal =.. [_|Args],
    include(var, Args, Open),
    (   Xs == []
    ->  once(row(Goal))
    ;   same_length(Xs, Open)
    ->  true
    ;   relation(Goal, Kind, _),
        maplist(dom, Xs, Domains),
        copy_term_nat(Xs-Goal, Ys-Row),
        findall(Ys, (row(Row), admits(Kind, Ys, Domains)), Tuples),
        foldl(narrow_to_column(Tuples), Xs, 1, _)
    ).

admits(equality, _, _).
admits(inclusion, Values, Domains) :-
    maplist(memberchk, Values, Domains).

narrow_to_column(Tuples, X, Column, Next) :-
    maplist(nth1(Column), Tuples, Values),
    narrow(X, Values),
    Next is Column + 1.

% Domains. An open variable has the attribute Values-Watchers.

Xs :: Values :-
    must_be(list(atomic), Values),
    list_to_set(Values, Set),
    (   is_list(Xs)
    ->  maplist(within(Set), Xs)
    ;   narrow(Xs, Set)
    ).

within(Values, X) :-
    narrow(X, Values).

X ## Value :-
    dom(X, Values),
    (   selectchk(Value, Values, Rest)
    ->  narrow(X, Rest)
    ;   true
    ).

dom(X, Values) :-
    (   nonvar(X)
    ->  Values = [X]
    ;   get_attr(X, ${attribute}, Known-_)
    ->  Values = Known
    ;   instantiation_error(X)
    ).

in(X, Allowed) :-
    dom(X, Values),
    subset(Values, Allowed).

narrow(X, Allowed) :-
    (   nonvar(X)
    ->  memberchk(X, Allowed)
    ;   get_attr(X, ${attribute}, Values-Watchers)
    ->  intersection(Values, Allowed, Rest),
        (   Rest == Values
        ->  true
        ;   settle(X, Rest, Watchers)
        )
    ;   settle(X, Allowed, [])
    ).

settle(X, [Value|Values], Watchers) :-
    put_attr(X, ${attribute}, [Value|Values]-Watchers),
    (   Values == []
    ->  X = Value
    ;   maplist(wake, Watchers)
    ).

${attribute}:attr_unify_hook(Values-Watchers, Other) :-
    (   nonvar(Other)
    ->  memberchk(Other, Values),
        maplist(wake, Watchers)
    ;   get_attr(Other, ${attribute}, OtherValues-OtherWatchers)
    ->  intersection(Values, OtherValues, Shared),
        append(Watchers, OtherWatchers, All),
        settle(Other, Shared, All)
    ;   settle(Other, Values, Watchers)
    ).

% The top level shows a variable's domain, and each constraint with its first variable.
${attribute}:attribute_goals(X, [X :: Values|Goals], Rest) :-
    get_attr(X, ${attribute}, Values-Watchers),
    findall(N, (nth1(N, Watchers, posted(Goal, _)), term_variables(Goal, [First|_]), First == X), Ns),
    maplist(posted_goal(Watchers), Ns, Posts),
    list_to_set(Posts, Distinct),
    append(Distinct, Rest, Goals).

posted_goal(Watchers, N, post(Goal)) :-
    nth1(N, Watchers, posted(Goal, _)).

labeling(Xs) :-
    must_be(list, Xs),
    maplist(label, Xs).

label(X) :-
    dom(X, Values),
    member(X, Values).

% Each relation becomes a predicate too, unless Prolog has its name or CHR is about to define it.
:- forall(( relation(Goal, _, _),
            \+ predicate_property(Goal, visible),
            \+ memberchk(Goal, [revise(_), attr_unify_hook(_, _), attribute_goals(_, _, _)])
          ),
          ( functor(Goal, Name, Arity),
            assertz((Goal :- post(Goal))),
            export(Name/Arity)
          )).`;
}
