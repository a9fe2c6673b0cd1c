//! The derivations of the paper's figures.

use crate::support::{assert_edits, assert_verdict};

#[test]
fn mitchell() {
    assert_edits(
        "let L = ∀X.[F : X] → [G : X]
         let R = (∀X.[F : X]) → ∀X.[G : X]
         let x0 = εt(id, L, R)
         let x1 = εt(λx.x0 x, ∀X.[F : X], ∀X.[G : X])
         let X0 = εT(x0 x1, ∀X.[G : X])
         theorem L ⊂ R
           ⊢ x0 ∈ L ⊂ R  — forall_left(X0)
             ⊢ x0 ∈ [F : X0] → [G : X0] ⊂ R  — arrow
               ⊢ x1 ∈ ∀X.[F : X] ⊂ [F : X0]  — forall_left(X0)
                 ⊢ x1 ∈ [F : X0] ⊂ [F : X0]  — reflexivity
               ⊢ x0 x1 ∈ [G : X0] ⊂ ∀X.[G : X]  — forall_right(X0)
                 ⊢ x0 x1 ∈ [G : X0] ⊂ [G : X0]  — reflexivity",
        &[("εT(x0 x1,", "εT(x0,", "WrongWitness")],
    );
}

/// `S(α)` is `μα S`, `L(α)` is `να L`, and `F(α)` and `G(α)` are their unfoldings.
pub const MUNU: &str = "
    macro S = X.ν∞ Y.[A : X | B : Y]
    macro L = Y.μ∞ X.[A : X | B : Y]
    sequent S1 = α, β; ; ⊢ μβ S ⊂ μ∞ X.[A : X | B : να L]
    sequent S2 = α, β; ; ⊢ ν∞ Y.[A : (μβ S) | B : Y] ⊂ μ∞ X.[A : X | B : να L]
    let x0 = εt(id, μ∞ S, ν∞ L)
    let κ0 = εo(x0, ν∞ L)
    let κ1 = S1@0
    let κ2 = S1@1
    let G1 = μ∞ X.[A : X | B : νκ1 L]
    let x1 = εt(id, μκ2 S, G1)
    let κ3 = εo(x1, μκ2 S)
    let κ4 = S2@0
    let κ5 = S2@1
    let F5 = ν∞ Y.[A : (μκ5 S) | B : Y]
    let G4 = μ∞ X.[A : X | B : νκ4 L]
    let x2 = εt(id, F5, G4)
    let κ6 = εo(case(x2; B = id), νκ4 L)
    theorem μ∞ S ⊂ ν∞ L
      ⊢ x0 ∈ μ∞ S ⊂ ν∞ L  — nu_right(νκ0 L)
        ∞ ⊢ x0 ∈ μ∞ S ⊂ μ∞ X.[A : X | B : νκ0 L]  — call(1; κ0, ∞; )
    block S1
      ⊢ x1 ∈ μκ2 S ⊂ G1  — mu_left(μκ3 S)
        κ2 ⊢ x1 ∈ ν∞ Y.[A : (μκ3 S) | B : Y] ⊂ G1  — call(2; κ1, κ3; 0 ≥ 0, 1 > 1)
    block S2
      ⊢ x2 ∈ F5 ⊂ G4  — nu_left(F5)
        ⊢ x2 ∈ [A : μκ5 S | B : F5] ⊂ G4  — mu_right(G4)
          ⊢ x2 ∈ [A : μκ5 S | B : F5] ⊂ [A : G4 | B : νκ4 L]  — sum
            ⊢ case(x2; A = id) ∈ μκ5 S ⊂ G4  — call(1; κ4, κ5; 0 ≥ 0, 1 ≥ 1)
            ⊢ case(x2; B = id) ∈ F5 ⊂ νκ4 L  — nu_right(νκ6 L)
              κ4 ⊢ case(x2; B = id) ∈ F5 ⊂ μ∞ X.[A : X | B : νκ6 L]  — call(2; κ6, κ5; 0 > 0, 1 ≥ 1)
";

#[test]
fn munu() {
    assert_edits(
        MUNU,
        &[
            // One of the two cycles may forget the ordinal that the other decreases.
            ("0 ≥ 0, 1 > 1", "1 > 1", "ok"),
            ("0 > 0, 1 ≥ 1", "0 > 0", "ok"),
            ("1 > 1", "1 ≥ 1", "NotWellFounded"),
            ("0 > 0", "0 ≥ 0", "NotWellFounded"),
            ("κ2 ⊢", "⊢", "WrongEntry"),
        ],
    );
}

#[test]
fn recursive_identity() {
    assert_edits(
        "let Nat = μ∞ N
         let F = [S : Nat | Z : {}]
         let z = Z[()]
         theorem z : Nat
           ⊢ z : Nat  — sum_intro
             ⊢ z ∈ [Z : {}] ⊂ Nat  — mu_right(Nat)
               ⊢ z ∈ [Z : {}] ⊂ F  — sum
                 ⊢ case(z; Z = id) ∈ {} ⊂ {}  — reflexivity
             ⊢ () : {}  — product_intro
               ⊢ () ∈ {} ⊂ {}  — reflexivity

         let n = εt(λn.S[n], Nat, Nat)
         theorem λn.S[n] : Nat → Nat
           ⊢ λn.S[n] : Nat → Nat  — arrow_intro(n)
             ⊢ λn.S[n] ∈ Nat → Nat ⊂ Nat → Nat  — reflexivity
             ⊢ S[n] : Nat  — sum_intro
               ⊢ S[n] ∈ [S : Nat] ⊂ Nat  — mu_right(Nat)
                 ⊢ S[n] ∈ [S : Nat] ⊂ F  — sum
                   ⊢ case(S[n]; S = id) ∈ Nat ⊂ Nat  — reflexivity
               ⊢ n : Nat  — witness
                 ⊢ n ∈ Nat ⊂ Nat  — reflexivity

         let f = fix f.λn.case(n; S = λp.#1 (f p); Z = λx.#0)
         let onS = λp.#1 (f p)
         let onZ = λx.#0
         let body = λn.case(n; S = onS; Z = onZ)
         sequent I = α; ; ⊢ f : (μα N) → Nat
         let κ0 = I@0
         let N0 = μκ0 N
         let n0 = εt(body, N0, Nat)
         let N1 = μεo(n0, N0) N
         let F1 = [S : N1 | Z : {}]
         let p0 = εt(onS, N1, Nat)
         theorem f : Nat → Nat
           ⊢ f : Nat → Nat  — call(1; ∞; )
         block I
           ⊢ f : N0 → Nat  — fix
             ⊢ body : N0 → Nat  — arrow_intro(n0)
               ⊢ body ∈ N0 → Nat ⊂ N0 → Nat  — reflexivity
               ⊢ case(n0; S = onS; Z = onZ) : Nat  — sum_elim
                 ⊢ n0 : F1 ∧ κ0  — witness
                   ⊢ n0 ∈ N0 ⊂ F1 ∧ κ0  — mu_left(N1)
                     κ0 ⊢ n0 ∈ F1 ⊂ F1 ∧ κ0  — and_right
                       κ0 ⊢ n0 ∈ F1 ⊂ F1  — reflexivity
                 κ0 ⊢ onS : N1 → Nat  — arrow_intro(p0)
                   ⊢ onS ∈ N1 → Nat ⊂ N1 → Nat  — reflexivity
                   κ0 ⊢ #1 (f p0) : Nat  — arrow_elim
                     ⊢ #1 : Nat → Nat  — definition
                     κ0 ⊢ f p0 : Nat  — arrow_elim
                       κ0 ⊢ f : N1 → Nat  — call(1; εo(n0, N0); 0 > 0)
                       ⊢ p0 : N1  — witness
                         ⊢ p0 ∈ N1 ⊂ N1  — reflexivity
                 κ0 ⊢ onZ : {} → Nat  — arrow_intro(εt(onZ, {}, Nat))
                   ⊢ onZ ∈ {} → Nat ⊂ {} → Nat  — reflexivity
                   ⊢ #0 : Nat  — definition",
        &[
            ("κ0 ⊢ f : N1", "⊢ f : N1", "WrongEntry"),
            ("0 > 0", "0 ≥ 0", "NotWellFounded"),
        ],
    );
}

#[test]
fn badex() {
    assert_verdict(
        "sequent S = ; ; ⊢ t : ∀X.X
         theorem t : ∀X.X
           ⊢ t : ∀X.X  — call(1; ; )
         block S
           ⊢ t : ∀X.X  — call(1; ; )",
        "NotWellFounded",
    );
}
