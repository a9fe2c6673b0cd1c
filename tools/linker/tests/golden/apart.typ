val unit : {} = {}
