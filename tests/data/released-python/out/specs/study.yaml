{
  "relative_to": "/study",
  "instances": [
    {
      "generate": {
        "depots": "2",
        "retailers": "3"
      }
    }
  ],
  "algorithms": [
    {
      "name": "mine",
      "python": "mine.py:search",
      "step": [
        "1",
        "-1"
      ],
      "weights": "weights.py"
    }
  ]
}
