//! Writes all the mutants of a file into it at once, each behind a switch.

use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, ExprBinary, ExprIf, Item, Macro, Stmt, Token, UnOp, parse_quote};

/// By mutant, where it is and what it changes.
pub struct Schemata<'a> {
    pub file: &'a str,
    pub mutants: &'a mut Vec<String>,
}

impl Schemata<'_> {
    /// The test that a new mutant is on.
    fn switch(&mut self, place: &impl Spanned, change: &str) -> Expr {
        let (id, start) = (self.mutants.len(), place.span().start());
        (self.mutants).push(format!(
            "{}:{}:{}: {change}",
            self.file,
            start.line,
            start.column + 1
        ));
        parse_quote!(crate::mutation_switch::is_on(#id))
    }
}

/// Whether a condition binds variables, so that it cannot be replaced.
fn binds(condition: &Expr) -> bool {
    match condition {
        Expr::Let(_) => true,
        Expr::Binary(both) => binds(&both.left) || binds(&both.right),
        _ => false,
    }
}

/// Expressions of the same type, each with its description.
fn variants(expression: &Expr) -> Vec<(String, Expr)> {
    match expression {
        Expr::Binary(ExprBinary {
            left, op, right, ..
        }) if !binds(expression) => {
            let name = op.to_token_stream();
            let other = match op {
                BinOp::And(_) | BinOp::Or(_) => {
                    let keep =
                        |side, kept: &Expr| (format!("only the {side} of {name}"), kept.clone());
                    return vec![keep("left", left), keep("right", right)];
                }
                BinOp::Eq(_) => quote!(!=),
                BinOp::Ne(_) => quote!(==),
                BinOp::Lt(_) => quote!(<=),
                BinOp::Le(_) => quote!(<),
                BinOp::Gt(_) => quote!(>=),
                BinOp::Ge(_) => quote!(>),
                BinOp::BitOr(_) => quote!(&),
                BinOp::BitAnd(_) => quote!(|),
                _ => return Vec::new(),
            };
            vec![(
                format!("{other} for {name}"),
                parse_quote!((#left) #other (#right)),
            )]
        }
        Expr::Unary(not) if matches!(not.op, UnOp::Not(_)) => {
            vec![("no !".into(), parse_quote!(!#not))]
        }
        _ => Vec::new(),
    }
}

fn is_ensure(call: &Macro) -> bool {
    call.path.is_ident("ensure")
}

/// Whether a statement is a check or an effect that the code compiles without.
fn is_removable(statement: &Stmt) -> bool {
    match statement {
        Stmt::Macro(call) => is_ensure(&call.mac),
        Stmt::Expr(Expr::Try(_) | Expr::MethodCall(_) | Expr::Binary(_), Some(_)) => true,
        _ => false,
    }
}

impl VisitMut for Schemata<'_> {
    fn visit_item_mut(&mut self, item: &mut Item) {
        match item {
            Item::Const(_) | Item::Static(_) => {}
            Item::Mod(module) if module.ident == "tests" => {}
            _ => visit_mut::visit_item_mut(self, item),
        }
    }

    fn visit_impl_item_const_mut(&mut self, _: &mut syn::ImplItemConst) {}

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
        if let (true, Ok(mut arguments)) = (is_ensure(call), arguments) {
            self.visit_expr_mut(&mut arguments[0]);
            call.tokens = arguments.into_token_stream();
        }
    }

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        let is_on = is_removable(statement).then(|| self.switch(statement, "no statement"));
        visit_mut::visit_stmt_mut(self, statement);
        if let Some(is_on) = is_on {
            *statement = parse_quote!(if !#is_on { #statement });
        }
    }

    fn visit_expr_if_mut(&mut self, choice: &mut ExprIf) {
        let is_plain = !binds(&choice.cond);
        let is_on = is_plain.then(|| self.switch(&choice.cond, "never"));
        visit_mut::visit_expr_if_mut(self, choice);
        if let (Some(is_on), condition) = (is_on, &choice.cond) {
            *choice.cond = parse_quote!(!#is_on && (#condition));
        }
    }

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        let switched = variants(expression).into_iter();
        let switched =
            Vec::from_iter(switched.map(|(name, it)| (self.switch(expression, &name), it)));
        visit_mut::visit_expr_mut(self, expression);
        for (is_on, variant) in switched {
            *expression = parse_quote!((if #is_on { #variant } else { #expression }));
        }
    }
}
