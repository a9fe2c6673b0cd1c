type F = ∀X.(X → X → X) → (X → X → X) → X
check F ⊆ F → F → F
