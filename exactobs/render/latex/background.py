"""The definitions and general lemmas on which the proofs draw. Each is printed once, if used."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from .matrices import stacked


class Lemma(NamedTuple):
    """`needs` names the definitions and lemmas that come first; [[name]] refers to a lemma."""

    title: str
    statement: str
    proof: str
    needs: tuple[str, ...] = ()


def _shown(*formulas: str) -> str:
    """Each formula is narrow enough for a column, and the line may break between them."""
    return r" \xoshow{" + r"\hskip.3em ".join(rf"$\displaystyle {f}$" for f in formulas) + "} "


def _rank(*blocks: str) -> str:
    return r"\operatorname{rank}" + stacked(*blocks)


def _tag(number: int) -> str:
    return rf"\quad\text{{(MS~{number})}}"


_SUM = r"\sum_{j\in\mathcal{N}_i}"

DEFINITIONS: Mapping[str, str] = {
    "functional": (
        r"The function $@L@x$ is \emph{functionally observable} from $@C$ if it is identically zero"
        r" along every trajectory of the free plant on which $@C@x$ is, and \emph{functionally"
        r" detectable} if it tends to zero along every such trajectory."
    ),
    "darouach": (
        r"\emph{Darouach's conditions} for a centralized observer of order"
        r" $\operatorname{rank}@L$ are"
        + _shown(_rank("@L@A", "@C@A", "@C", "@L"), "{}=" + _rank("@C@A", "@C", "@L"), _tag(4))
        + "and, for every unstable $s$,"
        + _shown(_rank("s@L-@L@A", "@C@A", "@C"), "{}=" + _rank("@C@A", "@C", "@L") + ".", _tag(5))
    ),
    "leaders": (
        r"A non-empty set of rows of $@C$, stacked as $\bar@C$, is \emph{valid} if"
        r" $@M=[@L^T\ \bar@C^T]^T$ satisfies"
        + _shown(_rank("@M@A", "@M"), r"{}=\operatorname{rank}@M", _tag(9))
        + "and, for every unstable $s$,"
        + _shown(_rank("s@M-@M@A", r"\bar@C"), r"{}=\operatorname{rank}@M.", _tag(10))
        + r"Its \emph{order} is $\operatorname{rank}@M$. A set of nodes is a \emph{feasible leader"
        r" set} if some of its rows form a valid set, and a \emph{minimal} one if no proper subset"
        r" is feasible. A \emph{functional leader set} is a minimal one with a valid set whose"
        r" order is lowest among those of all minimal ones (MS Definitions 1 to~3)."
    ),
    "converges": (
        r"An observer \emph{converges} at node $i$ if the error"
        r" $@e_i=\hat@\psi_i-@L_i@x$ tends to zero from all initial states of the plant and the"
        r" nodes; here $@L_i$ is what node $i$ must estimate, by default $@L$. MS Problem~1 asks"
        r" for an observer that converges at every node and in which node $i$ hears only its"
        r" neighbourhood $\mathcal{N}_i$: itself and the nodes that transmit to it."
    ),
    "decoupled": (
        r"The errors of an observer are \emph{decoupled} from the plant if there are matrices"
        r" $@Z_i$ with, at every node,"
        + _shown(
            "@Z_i@A=" + _SUM + r"(@F_{ij}@Z_j+@G_{ij}@C_j),\quad",
            "@L_i=@H_i@Z_i+" + _SUM + "@J_{ij}@C_j.",
        )
        + r"Then $@z-@Z@x$ evolves under $@F=[@F_{ij}]$ alone, and determines the errors."
    ),
    "consensus": (
        r"In a \emph{consensus observer} the state $@z_i$ of node $i$ is its estimate of $@L@x$,"
        " and"
        + _shown("@z_i[k+1]=" + _SUM + r"\bigl(@F_{ij}@z_j[k]+@G_{ij}@y_j[k]\bigr),")
        + r"with all blocks free. The form (MS~7) is the case $@F_{ij}=\alpha_iw_{ij}$,"
        r" $@G_{ij}=\beta_i$, where the weights $w_{ij}\ge0$ of each node add up to one. The"
        r" observer is \emph{decoupled} if the errors obey a recursion in which the plant does not"
        r" appear. If $@L$ has dependent rows, $@z_i$ estimates a basis of them."
    ),
}

LEMMAS: Mapping[str, Lemma] = {
    "chains": Lemma(
        "characteristic polynomial",
        r"Let $@K$ be $m\times m$, and let rows $@v_j$ and monic polynomials $p_j$ satisfy"
        r" $@v_jp_j(@K)=@0$ and $\sum_j\deg p_j=m$. If the rows $@v_j@K^k$ have rank $m$, then"
        r" $\det(s@I-@K)=\prod_jp_j(s)$.",
        r"The $m$ rows $@v_j@K^k$ with $k<\deg p_j$ span all the others, so they are a basis. In"
        r" that basis $@K$ is block diagonal, with the companion matrices of the $p_j$ as blocks.",
    ),
    "discs": Lemma(
        "root location",
        r"Let $f$ have degree $d$, and let $d$ points $z$, more than $8\varrho$ apart, satisfy"
        r" $d\,|f(z)|\le\varrho\,|f'(z)|$, where $\varrho\le\frac14$. Then the disc of radius"
        r" $\varrho$ about each point holds exactly one root. If a disc meets the boundary of the"
        r" stable region, and the roots of $f$ are symmetric under reflection in that boundary,"
        r" then its root lies on the boundary.",
        r"As $f'(z)/f(z)=\sum_\lambda1/(z-\lambda)$, some root $\lambda$ is within"
        r" $d\,|f(z)/f'(z)|$ of $z$, and the $d$ discs are disjoint. If a disc meets the boundary,"
        r" the reflection of its root is a root within $7\varrho$ of its centre. That is in no"
        r" other disc, so the root is its own reflection.",
    ),
    "escape": Lemma(
        "signals that persist",
        r"Let $f$ have simple roots, one of them unstable. If $f$ is the monic polynomial of least"
        r" degree with $@R@K^kf(@K)@v=@0$ for all $k\ge0$, then the output $@R@q$ does not tend to"
        r" zero along the trajectory $@q$ of $@K$ that starts at $@v$.",
        r"The output is $\sum_\lambda\lambda^k@a_\lambda$, or"
        r" $\sum_\lambda e^{\lambda t}@a_\lambda$ in continuous time, over the roots $\lambda$ of"
        r" $f$. No $@a_\lambda$ is zero, as $f$ has least degree. Each term is a fixed combination"
        r" of shifts of the sum, so if the sum tended to zero, the unstable term would too.",
    ),
    "pencil": Lemma(
        "rank of a pencil",
        r"Let $@F_{11}$ be $\rho\times\rho$, and consider"
        + _shown(r"@\Pi(s)=\begin{bmatrix}s@I-@F_{11}&-@F_{12}\\ -@F_{21}&-@F_{22}\end{bmatrix}.")
        + r"Let $\mathcal{X}$ be the controllable subspace of $(@F_{11},@F_{12})$, and"
        r" $\mathcal{U}$ the unobservable subspace of $(@F_{11},@F_{21})$. (a) If $@F_{22}\ne@0$ or"
        r" $\mathcal{X}\not\subseteq\mathcal{U}$, the rank of $@\Pi(s)$ exceeds $\rho$ for all"
        r" large $s$. (b) Otherwise it is $\rho$, except at the eigenvalues of the map that"
        r" $@F_{11}$ induces on $\mathcal{U}/\mathcal{X}$, where it is less.",
        r"(a) For large $s$ the rank is $\rho$ plus that of the Schur complement, which up to sign"
        r" is $@F_{22}+\sum_{k\ge0}s^{-k-1}@F_{21}@F_{11}^k@F_{12}$; and this series is not zero."
        r" (b) In a basis adapted to $\mathcal{X}\subseteq\mathcal{U}$, and with its block columns"
        r" reordered, $@\Pi(s)$ is block triangular with three diagonal blocks. The first is the"
        r" PBH matrix of a controllable pair and the last that of an observable pair, so for every"
        r" $s$ they have full row rank and full column rank. The rank of $@\Pi(s)$ is therefore"
        r" the sum of the three ranks, and the middle block is $s@I$ less the induced map.",
    ),
    "valid": Lemma(
        "valid sets",
        r"Let the rows of $@W$ be a basis of the row space of $@M=[@L^T\ \bar@C^T]^T$, and write"
        r" $\bar@C=@C_W@W$. Then (MS~9) holds if and only if $@W@A=@A_W@W$ for some $@A_W$. In"
        r" that case (MS~10) holds if and only if $(@A_W,@C_W)$ is detectable.",
        r"Condition (MS~9) says that $@A$ maps this row space into itself. Write $@M=@E@W$, where"
        r" $@E$ has full column rank. The matrix in (MS~10) is then the PBH matrix of"
        r" $(@A_W,@C_W)$, multiplied by $\operatorname{diag}(@E,@I)$ on the left and by $@W$ on"
        r" the right. Neither factor changes the rank.",
        ("leaders",),
    ),
    "deletion": Lemma(
        "obstructions",
        r"Let $\bar@C$ be valid. (a) If $@L@v=@0$ and $\bar@C@v=@0$, then $@L@A@v=@0$ and"
        r" $\bar@C@A@v=@0$. (b) Along a trajectory on which $\bar@C@x$ is identically zero, $@L@x$"
        r" tends to zero.",
        r"(a) By (MS~9), the rows of $@L@A$ and $\bar@C@A$ are combinations of those of $@L$ and"
        r" $\bar@C$. (b) With $@W$ as in [[valid]], $@W@x$ is a trajectory of a detectable pair"
        r" whose output is zero. So $@W@x$ tends to zero, and with it $@L@x$.",
        ("valid",),
    ),
    "solvable": Lemma(
        "solvability",
        r"Suppose that, for each node $i$, $@L_i@x$ is functionally detectable from the sensors of"
        r" the nodes that have a path to $i$, itself included. Then MS Problem~1 is solvable.",
        r"For each node $j$, let the rows of $@W_j$ be a basis of the row space of"
        r" $\mathcal{O}(@A,@C_j)$, so that $@W_j@A=@A_j@W_j$. Node $j$ estimates $@W_j@x$ with a"
        r" Luenberger observer. The estimate is passed down a tree that spans the nodes which $j$"
        r" reaches: a node with parent $p$ runs $@\xi[k+1]=@A_j@\xi_p[k]$, or in continuous time"
        r" $\dot@\xi=@A_j@\xi+\gamma(@\xi_p-@\xi)$ with $@A_j-\gamma@I$ stable. So node $i$ has a"
        r" convergent estimate of $@W@x$, where the rows of $@W$ are a basis of all that the"
        r" sensors upstream observe. Extend $@W$ by rows $@W'$ to a basis of the least invariant"
        r" row space that also holds $@L_i$. Then $@W'@A=@D@W+@K@W'$, and $@K$ is stable by"
        r" functional detectability. A copy of this equation, driven by the estimate of $@W@x$,"
        r" therefore converges to $@W'@x$; and $@L_i@x$ is a combination of $@W@x$ and $@W'@x$.",
        ("functional", "converges"),
    ),
    "consensus": Lemma(
        "errors of a consensus observer",
        r"The stacked errors obey $@e[k+1]=@F@e[k]+@R@x[k]$, where $@F=[@F_{ij}]$ and $@R$ has the"
        r" block rows"
        + _shown("@R_i=" + _SUM + "(@F_{ij}@L+@G_{ij}@C_j)-@L@A.")
        + r"So the observer is decoupled exactly when $@R=@0$. Suppose that it converges at every"
        r" node, and that $p(@A)@v=@0$. Then (a) $@F$ is stable; (b) $@R@v=@0$ if all roots of $p$"
        r" are unstable; (c) $@R@v=@0$ if the gains are rational and each irreducible factor of"
        r" $p$ over $\mathbb{Q}$ has an unstable root.",
        r"Subtract $@L@x[k+1]=@L@A@x[k]$ from the update. Taking $@x[0]=@0$ gives (a). Next,"
        r" $@R@x[k]=@e[k+1]-@F@e[k]$ tends to zero along every trajectory, so $@R$ annihilates the"
        r" generalized eigenvectors of $@A$ at each unstable eigenvalue, which is (b). A rational"
        r" $@R$ also annihilates their Galois conjugates, which is (c).",
        ("converges", "consensus"),
    ),
}
