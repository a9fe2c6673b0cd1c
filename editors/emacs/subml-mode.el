;;; subml-mode.el --- SubML, checked by subcert as you type  -*- lexical-binding: t -*-

;;; Commentary:

;; For Emacs 29 or later, or an earlier one with Eglot installed.
;; `.typ' is also Typst's extension, so a file is SubML only below a
;; subcert.toml, or after M-x subml-mode.

;;; Code:

(defvar eglot-server-programs)

(defconst subml-keywords
  '("abort" "case" "check" "corec" "decreasing" "else" "eval" "exit" "fix" "fun" "graphml" "if"
    "import" "in" "include" "latex" "let" "of" "quit" "rec" "set" "such" "that" "then" "type" "val"
    "with"))

(defconst subml-font-lock-keywords
  `((,(regexp-opt subml-keywords 'words) . font-lock-keyword-face)
    ("\\<[A-Z]\\w*" . font-lock-type-face)))

(defvar subml-mode-syntax-table
  (let ((table (make-syntax-table)))
    (modify-syntax-entry ?\( "()1n" table)
    (modify-syntax-entry ?\) ")(4n" table)
    (modify-syntax-entry ?* ". 23n" table)
    (modify-syntax-entry ?_ "w" table)
    (modify-syntax-entry ?' "w" table)
    (dolist (binder '(?λ ?μ ?ν ?ε))
      (modify-syntax-entry binder "." table))
    table))

(defconst subml-syntax-propertize
  (syntax-propertize-rules
   ("\\(?:^\\|[^[:alnum:]_']\\)\\('\\)\\(?:[^'\\\n]\\|\\\\.\\)\\('\\)" (1 "\"") (2 "\"")))
  "Makes a string of each character, so that its quote or bracket opens nothing.")

(defun subml-project (folder)
  "The project of the subcert.toml above FOLDER, whose files share a server."
  (let ((root (locate-dominating-file folder "subcert.toml")))
    (and root (cons 'transient root))))

(define-derived-mode subml-mode prog-mode "SubML"
  "Edit SubML, with Eglot running `subcert lsp'."
  (setq-local comment-start "(* " comment-end " *)")
  (setq-local syntax-propertize-function subml-syntax-propertize)
  (setq font-lock-defaults '(subml-font-lock-keywords))
  (add-hook 'project-find-functions #'subml-project 90 t)
  (when (fboundp 'eglot-ensure)
    (eglot-ensure)))

(defun subml-file-p ()
  "Whether this buffer visits a `.typ' file below a subcert.toml."
  (and buffer-file-name
       (equal (file-name-extension buffer-file-name) "typ")
       (locate-dominating-file buffer-file-name "subcert.toml")))

;; This list is consulted before `auto-mode-alist', where Typst is.
(add-to-list 'magic-mode-alist '(subml-file-p . subml-mode))

(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(subml-mode "subcert" "lsp")))

(provide 'subml-mode)
;;; subml-mode.el ends here
