module.exports.routes = {
  'GET /bench/json': 'BenchController.json',
  'GET /bench/get/:id': 'BenchController.get',
  'GET /bench/page': 'BenchController.page',
  'POST /bench/save': 'BenchController.save',
};
